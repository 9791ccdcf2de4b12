import { posix } from "node:path";
import type * as v from "valibot";
import { didYouMean } from "../diagnostics/suggest.ts";
import { cceProblem } from "../model/cce.ts";
import { type Origin, type Rule, type TemplateUse, within } from "../model/content.ts";
import { TEMPLATE_LANGUAGES } from "../model/languages.ts";
import { referenceUri } from "../model/references.ts";
import { ruleSchema, type templateUseSchema } from "../schema/guide.ts";
import { originOf, placeOf, readFinishedDocument } from "./document.ts";
import { errorAt } from "./expand.ts";
import type { SourceFile } from "./guide.ts";
import { mentions, platformsOf } from "./items.ts";
import { ProseReader } from "./prose.ts";
import type { Reader } from "./reader.ts";
import { defineUnit } from "./session.ts";

type RuleSource = v.InferOutput<typeof ruleSchema>;

export const ruleUnit = defineUnit("rule", (reader, { id, file }: SourceFile): Rule | null => {
  const origin = originOf(file, { rule_id: id });
  const source = readFinishedDocument(reader, origin, ruleSchema);
  if (!source) return null;
  const dir = posix.dirname(file);
  const prose = new ProseReader(reader, origin);
  return {
    id,
    origin,
    dir,
    title: source.title,
    prose: prose.item(source, "xml"),
    rationale: prose.markup(source.rationale, "rationale"),
    severity: source.severity,
    cce: readCce(reader, within(origin, "identifiers"), source.identifiers),
    references: readReferences(reader, within(origin, "references"), source.references),
    platforms: platformsOf(origin, source),
    requires: mentions(origin, "requires", source.requires),
    conflicts: mentions(origin, "conflicts", source.conflicts),
    template: source.template && readTemplateUse(reader, within(origin, "template"), source.template),
    question: questionOf(prose, source),
    externalOval: source.oval_external_content,
    usesCel: Boolean(source.expression && source.inputs) || reader.list(dir).dirs.includes("cel"),
    variables: [...prose.variables],
  };
});

/** `key@product` replaces `key` for that product, and is dropped for the others. Each entry keeps its full key. */
function entriesForProduct<T>(
  reader: Reader,
  mapping: Readonly<Record<string, T>>,
): Map<string, { key: string; value: T }> {
  const chosen = new Map<string, { key: string; value: T }>();
  for (const [key, value] of Object.entries(mapping)) {
    const [name = key, product] = key.split("@");
    if (product === undefined ? !chosen.has(name) : product === reader.product("id"))
      chosen.set(name, { key, value });
  }
  return chosen;
}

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
  const vars = [...entriesForProduct(reader, source.vars)].map(([name, { value }]) => [name, value] as const);
  return { name: source.name, vars: Object.fromEntries(vars), disabledLanguages, origin };
}

function readCce(reader: Reader, origin: Origin, identifiers: RuleSource["identifiers"]): string | undefined {
  for (const [key, value] of Object.entries(identifiers)) {
    const problem = /^cce(@|$)/.test(key) ? cceProblem(value) : 'the only kind of identifier is "cce"';
    if (problem)
      reader.report(
        errorAt(
          placeOf(reader, within(origin, key)),
          "invalid-cce",
          `${key}: ${value} is not valid: ${problem}`,
        ),
      );
  }
  return entriesForProduct(reader, identifiers).get("cce")?.value;
}

function readReferences(
  reader: Reader,
  origin: Origin,
  source: RuleSource["references"],
): Rule["references"] {
  const references: Record<string, string[]> = {};
  for (const [type, { key, value }] of entriesForProduct(reader, source)) {
    const ids = (typeof value === "string" ? value.split(",") : value).map((id) => id.trim());
    const uris = reader.product("referenceUris");
    if (ids.every((id) => referenceUri(uris, type, id))) references[type] = ids;
    else {
      const notes = [
        ...didYouMean(type, Object.keys(uris)),
        'a product declares kinds of reference under "reference_uris"',
      ];
      reader.report(
        errorAt(
          placeOf(reader, within(origin, key), "key"),
          "unknown-reference",
          `no URI for references of kind "${type}"`,
          notes,
        ),
      );
    }
  }
  return references;
}

function questionOf(
  prose: ProseReader,
  { ocil = "", ocil_clause: clause = "" }: RuleSource,
): string | undefined {
  if (!ocil && !clause) return undefined;
  return `${prose.withoutTags(ocil, "ocil")}\nIs it the case that ${prose.plain(clause, "ocil_clause")}?`;
}
