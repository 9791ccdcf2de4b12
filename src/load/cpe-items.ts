import { type CpeItem, within } from "../model/content.ts";
import { cpeItemSchema } from "../schema/tree.ts";
import { originOf, readFinishedDocument } from "./document.ts";
import type { SourceFile } from "./guide.ts";
import { defineUnit } from "./session.ts";
import { readTemplateUse } from "./template-use.ts";

export const cpeItemUnit = defineUnit("cpe-item", (reader, { id, file }: SourceFile): CpeItem | null => {
  const origin = originOf(file, { id });
  const source = readFinishedDocument(reader, origin, cpeItemSchema);
  if (!source) return null;
  const { name, title, versioned, args } = source;
  return {
    ...{ id, origin, name, title, versioned, args },
    checkId: source.check_id,
    exclusive: [source.exclusive].flat(),
    bash: source.bash_conditional,
    ansible: source.ansible_conditional,
    template: source.template && readTemplateUse(reader, within(origin, "template"), source.template),
  };
});
