import { originOf, readDocument } from "../load/document.ts";
import { expand, type Expansion } from "../load/expand.ts";
import { filesIn, findYaml, stemOf } from "../load/files.ts";
import type { Reader } from "../load/reader.ts";
import { defineUnit } from "../load/session.ts";
import { instantiate, type TemplateCall } from "../load/template-instance.ts";
import { readTemplateUse } from "../load/template-use.ts";
import type { OvalEntity } from "../model/benchmark.ts";
import { type TemplateUse, within } from "../model/content.ts";
import { extraChecksSchema } from "../schema/tree.ts";
import { readShorthand } from "./oval-shorthand.ts";

/** OVAL that belongs to no rule: a file of its own, or a template with its values. */
export type SharedCheck =
  | { readonly id: string; readonly file: string }
  | {
      readonly id: string;
      readonly title: string;
      readonly template: TemplateCall;
      readonly language: "oval" | "cpe-oval";
    };

export function checkFilesIn(reader: Reader, dir: string): SharedCheck[] {
  return filesIn(reader, dir, (name) => name.endsWith(".xml")).map((file) => ({ id: stemOf(file), file }));
}

export async function expandSharedCheck(reader: Reader, check: SharedCheck): Promise<Expansion | undefined> {
  if ("file" in check) return expand(reader, check.file);
  return (await instantiate(reader, check.template, check, [check.language])).expand(check.language);
}

export const sharedCheckUnit = defineUnit(
  "shared-check",
  async (reader, check: SharedCheck): Promise<OvalEntity[]> => {
    const source = await expandSharedCheck(reader, check);
    return source ? readShorthand(reader, source) : [];
  },
);

/** The definitions that `extra_ovals.yml` makes from templates. */
export const extraChecksUnit = defineUnit("extra-checks", (reader): [id: string, use: TemplateUse][] => {
  const file = findYaml(reader, reader.layout.templates, "extra_ovals");
  if (!file) return [];
  const origin = originOf(file);
  return Object.entries(readDocument(reader, origin, extraChecksSchema)).map(([id, use]) => [
    id,
    readTemplateUse(reader, within(origin, id), use),
  ]);
});
