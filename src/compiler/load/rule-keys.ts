import type * as v from "valibot";
import { didYouMean } from "../../base/diagnostics/suggest.ts";
import { cceProblem } from "../../model/cce.ts";
import { within, type Origin, type Rule } from "../../model/content.ts";
import { referenceUri } from "../../model/references.ts";
import type { ruleSchema } from "../../model/schema/guide.ts";
import { placeOf } from "../../tree/read/document.ts";
import { errorAt } from "../../tree/read/place.ts";
import type { Reader } from "../../tree/reader.ts";
import { mentions } from "./items.ts";
import { aroundValues, stepsText, valuesIn } from "./plain-text.ts";
import { entriesForProduct } from "./product-names.ts";
import { ProseReader } from "./prose.ts";

type RuleSource = v.InferOutput<typeof ruleSchema>;

/** The parts of a rule that a variant replaces key by key. `holderOf` tells whose key is in force. */
export function readRuleKeys(
  reader: Reader,
  holderOf: (key: string) => Origin,
  source: RuleSource,
): Omit<Rule, "id" | "origin" | "dir" | "platforms" | "template" | "usesCel"> {
  const prose = new ProseReader(reader, holderOf);
  return {
    title: source.title,
    prose: prose.item(source, "xml"),
    rationale: prose.markup(source.rationale, "rationale"),
    severity: source.severity,
    cce: readCce(reader, within(holderOf("identifiers"), "identifiers"), source.identifiers),
    references: readReferences(reader, within(holderOf("references"), "references"), source.references),
    requires: mentions(holderOf("requires"), "requires", source.requires),
    conflicts: mentions(holderOf("conflicts"), "conflicts", source.conflicts),
    question: questionOf(prose, source),
    questionParts: questionPartsOf(source),
    externalOval: source.oval_external_content,
    variables: [...prose.variables],
  };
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

function questionPartsOf({ ocil = "", ocil_clause: clause = "" }: RuleSource): Rule["questionParts"] {
  if (valuesIn(ocil + clause).length === 0) return undefined;
  return [...aroundValues(ocil, stepsText), "\nIs it the case that ", ...aroundValues(clause, String), "?"];
}

function questionOf(
  prose: ProseReader,
  { ocil = "", ocil_clause: clause = "" }: RuleSource,
): string | undefined {
  if (!ocil && !clause) return undefined;
  return `${prose.steps(ocil, "ocil")}\nIs it the case that ${prose.clause(clause, "ocil_clause")}?`;
}
