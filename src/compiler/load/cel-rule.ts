import type { Fields } from "../../base/data.ts";
import { ContentError, error, startOf } from "../../base/diagnostics/diagnostic.ts";
import { within, type Origin } from "../../model/content.ts";
import { celCheckSchema, type CelCheck } from "../../model/schema/cel.ts";
import { ruleSchema } from "../../model/schema/guide.ts";
import { originOf, placeOf, readDocument, validate } from "../../tree/read/document.ts";
import { errorAt } from "../../tree/read/place.ts";
import type { Reader } from "../../tree/reader.ts";
import { defineUnit } from "../cache/session.ts";

export interface CelRuleRequest {
  /** That of its rule.yml. */
  readonly origin: Origin;
  /** The rule's folders. The check of an earlier one wins. */
  readonly folders: readonly string[];
  /** The name of the variant, if the rule is one of a split rule's. */
  readonly variant?: string;
  /** False for a rule that a person checks. */
  readonly usesCel: boolean;
}

/** A rule for the CEL scanner. Its prose is as the author wrote it, and not XCCDF markup. */
export interface CelRuleSource {
  readonly description: string;
  readonly rationale: string;
  readonly instructions?: string;
  readonly check: CelCheck;
}

export const celRuleUnit = defineUnit("cel-rule", (reader, request: CelRuleRequest): CelRuleSource => {
  const source = readDocument(reader, request.origin, ruleSchema);
  const variant = source.variants?.find(({ id }) => id === request.variant);
  const { description, rationale, ocil } = { ...source, ...variant };
  const keysInRule = Object.fromEntries(
    Object.entries(source).filter(([key]) => key in celCheckSchema.entries),
  ) as Fields;
  const inRule = validate(reader, request.origin, keysInRule, celCheckSchema);
  return {
    description,
    rationale,
    instructions: ocil,
    check: request.usesCel ? readCheck(reader, request, inRule) : manualCheck(reader, request.origin, inRule),
  };
});

/** Half of a check is a mistake, which would otherwise ship as a rule that nothing checks. */
function manualCheck(reader: Reader, origin: Origin, inRule: CelCheck): CelCheck {
  if (inRule.expression || inRule.inputs) requireBothParts(reader, origin, inRule);
  return inRule;
}

/** The keys of `cel/shared.yml` replace those of the rule. */
function readCheck(reader: Reader, { origin, folders }: CelRuleRequest, inRule: CelCheck): CelCheck {
  const celFolders = folders.flatMap((dir) => (reader.list(dir).dirs.includes("cel") ? `${dir}/cel` : []));
  const holder = celFolders.find((dir) => reader.list(dir).files.includes("shared.yml"));
  const [celFolder] = celFolders;
  if (celFolder && !holder && !inRule.expression) {
    throw new ContentError(
      error(
        "missing-file",
        `this rule has no check, as there is no ${celFolder}/shared.yml`,
        startOf(origin.file),
      ),
    );
  }
  const fileOrigin = holder ? originOf(`${holder}/shared.yml`, origin.context) : undefined;
  const inFile = fileOrigin && readDocument(reader, fileOrigin, celCheckSchema);
  const check = { ...inRule, ...inFile };
  requireBothParts(reader, fileOrigin ?? origin, check);
  checkInputNames(reader, fileOrigin && inFile?.inputs ? fileOrigin : origin, check);
  return check;
}

function requireBothParts(reader: Reader, origin: Origin, check: CelCheck): void {
  const missing = (["expression", "inputs"] as const).find((key) => !check[key]);
  if (missing)
    throw new ContentError(
      errorAt(placeOf(reader, origin), "missing-key", `a check in CEL needs "${missing}"`),
    );
}

function checkInputNames(reader: Reader, origin: Origin, { inputs = [] }: CelCheck): void {
  const names = inputs.map(({ name }) => name);
  for (const [index, name] of names.entries()) {
    if (names.indexOf(name) === index) continue;
    const place = placeOf(reader, within(origin, "inputs", index, "name"));
    reader.report(errorAt(place, "duplicate-id", `the input "${name}" is defined twice`));
  }
}
