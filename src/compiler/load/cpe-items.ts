import { within, type CpeItem } from "../../model/content.ts";
import { cpeItemSchema } from "../../model/schema/tree.ts";
import type { SourceFile } from "../../tree/layers.ts";
import { originOfSource, readFinishedDocument } from "../../tree/read/document.ts";
import { defineUnit } from "../cache/session.ts";
import { readTemplateUse } from "./template-use.ts";

export const cpeItemUnit = defineUnit("cpe-item", (reader, entry: SourceFile): CpeItem | null => {
  const { id } = entry;
  const origin = originOfSource(entry, { id });
  const source = readFinishedDocument(reader, origin, cpeItemSchema);
  if (!source) return null;
  const { name, title, versioned, args } = source;
  return {
    id,
    origin,
    name,
    title,
    versioned,
    args,
    checkId: source.check_id,
    exclusive: [source.exclusive].flat(),
    bash: source.bash_conditional,
    ansible: source.ansible_conditional,
    template: source.template && readTemplateUse(reader, within(origin, "template"), source.template),
  };
});
