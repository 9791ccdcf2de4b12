import type * as v from "valibot";
import { within, type CpeItem, type Origin } from "../../model/content.ts";
import { cpeItemSchema, type productCpe } from "../../model/schema/tree.ts";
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

/** The items of a `cpes` list in a product file. `list` is where that list is written. */
export function listedCpes(list: Origin, entries: readonly v.InferOutput<typeof productCpe>[]): CpeItem[] {
  return entries.flatMap((entry, index) =>
    Object.entries(entry).map(([id, { name, title, check_id: checkId }]): CpeItem => ({
      id,
      name,
      title,
      checkId,
      origin: within(list, index, id),
      bash: "",
      ansible: "",
      versioned: false,
      exclusive: [],
      args: {},
    })),
  );
}
