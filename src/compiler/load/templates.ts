import { posix } from "node:path";
import type * as v from "valibot";
import { within } from "../../model/content.ts";
import type { TemplateLanguage } from "../../model/languages.ts";
import { templateSchema, type parameterSchema } from "../../model/schema/tree.ts";
import { languageMeantBy, straysInTemplate } from "../../tree/index/strays.ts";
import type { SourceFile } from "../../tree/layers.ts";
import { originOf, placeOf, readDocument } from "../../tree/read/document.ts";
import { errorAt } from "../../tree/read/place.ts";
import { defineUnit } from "../cache/session.ts";
import { reportStrays } from "./unread-files.ts";

export type TemplateParameter = v.InferOutput<typeof parameterSchema>;

export interface TemplateDefinition {
  readonly name: string;
  readonly dir: string;
  readonly languages: readonly TemplateLanguage[];
  /** Without them, any parameter is let through to the hook and the templates. */
  readonly parameters?: Readonly<Record<string, TemplateParameter>>;
  /** The path of its `template.py`. */
  readonly hook?: string;
}

export const templateUnit = defineUnit("template", (reader, { id, file }: SourceFile): TemplateDefinition => {
  const origin = originOf(file);
  const { supported_languages: languages, parameters } = readDocument(reader, origin, templateSchema);
  const dir = posix.dirname(file);
  const { files } = reader.list(dir);
  const present = languages.filter((language, index) => {
    if (files.includes(`${language}.template`)) return true;
    const place = placeOf(reader, within(origin, "supported_languages", index));
    const misnamed = files.filter((name) => languageMeantBy(name) === language);
    const notes = misnamed.map((name) => `is ${name} meant to be it?`);
    reader.report(errorAt(place, "missing-file", `there is no ${language}.template beside this file`, notes));
    return false;
  });
  reportStrays(reader, straysInTemplate(reader, dir, languages));
  const hook = files.includes("template.py") ? `${dir}/template.py` : undefined;
  return { name: id, dir, languages: present, parameters, hook };
});
