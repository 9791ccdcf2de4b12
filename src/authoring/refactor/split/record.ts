import { allComponents, askIndex } from "../../../tree/index.ts";
import type { Tree } from "../../../tree/tree.ts";
import { recordsOf } from "../../components/find.ts";
import { addChange } from "../changelog.ts";
import type { Draft } from "../draft.ts";
import { ownComponentFile } from "../own-files.ts";
import type { Sides } from "../sides.ts";

export interface RecordOptions {
  readonly kind?: string;
  readonly summary?: string;
}

/**
 * Records why a rule was split, in the component that has the boundary's package, or else the rule. A record
 * for the same version is joined unless the options say that this is another change.
 */
export function recordSplit(
  draft: Draft,
  tree: Tree,
  rule: string,
  sides: Sides,
  { kind, summary }: RecordOptions,
  rules: readonly string[] = [rule],
): void {
  const components = askIndex(tree, allComponents);

  const subject = sides.release?.atom.argument;
  const owners = components.filter(({ name, packages }) => [name, ...packages].includes(subject ?? ""));
  const component = [...owners, ...components].find(
    (each) => each.rules.includes(rule) && (owners.length === 0 || owners.includes(each)),
  );
  const target = component ?? owners[0];
  if (!target) return draft.note(`No changelog record was added: no component has the rule ${rule}.`);

  // A bare number would be read as the component's own version.
  const release = owners.length > 0 ? sides.release?.version : undefined;
  const version = release ?? sides.new.platform;
  const records = recordsOf(target);
  // A record in a lower layer cannot gain a rule.
  const ownRecords = target.parts.filter(({ origin }) => tree.isOwn(origin.file)).flatMap(recordsOf);
  const same = ownRecords.findLast(
    (record) =>
      record.version === version &&
      record.kind === (kind ?? record.kind) &&
      record.summary === (summary ?? record.summary),
  );
  if (same) {
    const relation = same.rules.includes(rule) ? "is already in" : "joins";
    draft.note(
      `${rule} ${relation} the record "${same.id}" of ${target.name}; --summary starts another record.`,
    );
    return addChange(draft, target.origin.file, { ...same, rules });
  }

  const stem = `${rule}-${sides.new.name}`.replaceAll("_", "-");
  let id = stem;
  for (let count = 2; records.some((record) => record.id === id); count++) id = `${stem}-${count}`;
  addChange(draft, ownComponentFile(draft, tree, target), {
    id,
    version,
    kind: kind ?? "behavior-changed",
    summary:
      summary ?? `${target.name} behaves differently ${release ? `as of ${release}` : `on ${version}`}.`,
    rules,
  });
}
