/**
 * Reports the mistakes in a product's OVAL. Those within one entity were found when its file was read (validate.ts,
 * inspect.ts), and are cached with it. Those between entities are found here, from the small summary that each has.
 *
 * A mistake is an error if the scanner would refuse the stream, crash, or be unable to run the check. It is a warning
 * if the scanner ignores it or gets over it, and also if the entity is not written to the stream.
 */
import { formatLocation, type Diagnostic } from "../../../base/diagnostics/diagnostic.ts";
import type { OvalEntity } from "../../../model/benchmark.ts";
import { ovalName } from "../../../model/ids.ts";
import type { ResolvedProfile } from "../../../model/resolved.ts";
import type { Resolution } from "../../resolve/product.ts";
import { checkCycles } from "./check-cycles.ts";
import { checkTypes } from "./check-types.ts";
import { checkVariables, isTested } from "./check-variables.ts";
import { checkVersion } from "./check-version.ts";
import type { OvalIndex } from "./entity-index.ts";
import { diagnosticOf, type Finding, type OvalDocument } from "./findings.ts";

interface ShippedOval {
  readonly index: OvalIndex;
  readonly shipped: ReadonlySet<OvalEntity>;
}

export interface OvalToCheck {
  readonly ofRules: ShippedOval;
  readonly ofPlatforms: ShippedOval;
  readonly profiles: readonly ResolvedProfile[];
  /** Also check the entities that are not written to the stream. */
  readonly everyEntity?: boolean;
}

export async function checkOval(resolution: Resolution, oval: OvalToCheck): Promise<void> {
  const { ofRules, ofPlatforms, profiles, everyEntity } = oval;
  const documentOf = (index: OvalIndex, shipped: ReadonlySet<OvalEntity>): OvalDocument => ({
    index,
    shipped,
    entities: (everyEntity ? index.all() : [...shipped]).filter(({ copyOf }) => !copyOf),
  });
  // A copy of a platform's entity is checked through the original, which knows its file.
  const copies = [...ofRules.shipped].filter(({ copyOf }) => copyOf);
  const originals = ofPlatforms.index.closure(copies.flatMap(({ copyOf }) => copyOf ?? []));
  const rules = documentOf(ofRules.index, ofRules.shipped);
  const platforms = documentOf(ofPlatforms.index, new Set([...ofPlatforms.shipped, ...originals]));

  // One mistake in a template or a shared check is met many times. If it is an error anywhere, it is reported as one.
  const distinct = new Map<string, Diagnostic>();
  const add = (document: OvalDocument, entity: OvalEntity, found: Diagnostic): void => {
    const key = `${found.location && formatLocation(found.location)} ${found.message}`;
    const severity = document.shipped.has(entity) ? found.severity : "warning";
    const first = distinct.get(key);
    if (!first || (first.severity === "warning" && severity === "error"))
      distinct.set(key, { ...found, severity });
  };
  for (const document of [rules, platforms]) {
    for (const entity of everyEntity ? document.index.faulty() : document.entities) {
      if (!entity.faults) continue;
      for (const { sparesFilters, ...fault } of entity.faults)
        add(
          document,
          entity,
          sparesFilters && !isTested(document, entity) ? { ...fault, severity: "warning" } : fault,
        );
    }
    const findings = [
      ...checkTypes(document),
      ...checkCycles(document),
      ...(await checkVariables(resolution, document, profiles)),
      ...(document === platforms ? unboundVariables(ofPlatforms) : []),
    ];
    for (const finding of findings) add(document, finding.entity, await diagnosticOf(finding));
  }
  for (const diagnostic of distinct.values()) resolution.session.report(diagnostic);
  await checkVersion(resolution, [rules, platforms]);
}

/** Only a rule can export a value to its check. */
function unboundVariables({ index, shipped }: ShippedOval): Finding[] {
  return [...shipped]
    .filter(({ externalType }) => externalType)
    .map((entity) => ({
      entity,
      severity: "warning",
      code: "oval-scanner",
      message: `a platform's check reads "${ovalName(entity.id)}", but the scanner gives values only to the checks of rules`,
      where: () => index.placeOf(entity.id),
    }));
}
