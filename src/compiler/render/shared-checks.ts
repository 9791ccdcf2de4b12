import type { OvalEntity } from "../../model/benchmark.ts";
import { within, type TemplateUse } from "../../model/content.ts";
import { extraChecksSchema } from "../../model/schema/tree.ts";
import { stackedFiles } from "../../tree/layers.ts";
import { originOfSource, readDocument } from "../../tree/read/document.ts";
import { expand } from "../../tree/read/expand.ts";
import type { Expansion } from "../../tree/read/place.ts";
import type { Reader } from "../../tree/reader.ts";
import { defineUnit } from "../cache/session.ts";
import { instantiate, type TemplateCall } from "../load/template-instance.ts";
import { readTemplateUse } from "../load/template-use.ts";
import { readSharedShorthand } from "./oval/shared-tails.ts";

/** OVAL that belongs to no rule: a file of its own, or a template with its values. */
export type SharedCheck =
  | { readonly id: string; readonly file: string }
  | {
      readonly id: string;
      readonly title: string;
      readonly template: TemplateCall;
      readonly language: "oval" | "cpe-oval";
    };

export async function expandSharedCheck(reader: Reader, check: SharedCheck): Promise<Expansion | undefined> {
  if ("file" in check) return expand(reader, check.file);
  return (await instantiate(reader, check.template, check, [check.language])).expand(check.language);
}

export const sharedCheckUnit = defineUnit(
  "shared-check",
  async (reader, check: SharedCheck): Promise<OvalEntity[]> => {
    const source = await expandSharedCheck(reader, check);
    return source ? readSharedShorthand(reader, source) : [];
  },
);

/** The definitions that `extra_ovals.yml` makes from templates. */
export const extraChecksUnit = defineUnit("extra-checks", (reader): [id: string, use: TemplateUse][] => {
  const [entry] = stackedFiles(
    reader,
    reader.layers.map(({ templates }) => templates),
    (name) => /^extra_ovals\.ya?ml$/.test(name),
  );
  if (!entry) return [];
  const origin = originOfSource(entry);
  return Object.entries(readDocument(reader, origin, extraChecksSchema)).map(([id, use]) => [
    id,
    readTemplateUse(reader, within(origin, id), use),
  ]);
});
