import type * as v from "valibot";
import { didYouMean } from "../../base/diagnostics/suggest.ts";
import { type Origin, type TemplateUse, within } from "../../model/content.ts";
import { TEMPLATE_LANGUAGES } from "../../model/languages.ts";
import { migrationsOfVars } from "../../model/migrations/template-parameters.ts";
import type { templateUseSchema } from "../../model/schema/guide.ts";
import { readMigrations } from "../../tree/migrations/declared.ts";
import { migrateFields } from "../../tree/migrations/fields.ts";
import { placeOf } from "../../tree/read/document.ts";
import { errorAt } from "../../tree/read/place.ts";
import type { Reader } from "../../tree/reader.ts";
import { entriesForProduct } from "./product-names.ts";

export function readTemplateUse(
  reader: Reader,
  origin: Origin,
  source: v.InferOutput<typeof templateUseSchema>,
): TemplateUse {
  const disabledLanguages: string[] = [];
  for (const [language, { key, value }] of entriesForProduct(reader, source.backends)) {
    if (!value) disabledLanguages.push(language);
    if (TEMPLATE_LANGUAGES.some((known) => known === language)) continue;
    const place = placeOf(reader, within(origin, "backends", key), "key");
    reader.report(
      errorAt(
        place,
        "unknown-language",
        `no language "${language}"`,
        didYouMean(language, TEMPLATE_LANGUAGES),
      ),
    );
  }
  const migrations = migrationsOfVars(readMigrations(reader), source.name, source.vars);
  const given = migrateFields(reader, "template-parameter", within(origin, "vars"), source.vars, migrations);
  const vars = [...entriesForProduct(reader, given)].map(([name, { value }]) => [name, value] as const);
  return { name: source.name, vars: Object.fromEntries(vars), disabledLanguages, origin };
}
