import { UsageError } from "../../../base/diagnostics/diagnostic.ts";
import { didYouMean } from "../../../base/diagnostics/suggest.ts";
import { atomsOf } from "../../../model/applicability/expression.ts";
import type { Component, DeclaredChange } from "../../../model/content.ts";
import { allComponents, askIndex } from "../../../tree/index.ts";
import type { Tree } from "../../../tree/tree.ts";
import { recordsOf } from "../../components/find.ts";
import { addChange, addSentence } from "../changelog.ts";
import type { Draft } from "../draft.ts";
import { fileForRecord, ownComponentFile } from "../own-files.ts";
import type { Sides } from "../sides.ts";

export interface RecordOptions {
  readonly kind?: string;
  readonly summary?: string;
  /** The id of a record that the rule is to join. */
  readonly record?: string;
}

/**
 * Puts into a changelog what the options say about the split, and nothing more. It goes to the component that has the
 * boundary's package, or else the rule. A record needs a kind and a summary; a summary alone becomes a plain sentence.
 */
export function recordSplit(
  draft: Draft,
  tree: Tree,
  rule: string,
  sides: Sides,
  options: RecordOptions,
  rules: readonly string[] = [rule],
): void {
  const { kind, record: wanted } = options;
  const summary = options.summary?.trim();
  if (summary === "") throw new UsageError("--summary is empty: say in a sentence what changed");
  const components = askIndex(tree, allComponents);
  const subject = sides.release?.atom.argument;
  const owners = components.filter(({ name, packages }) => [name, ...packages].includes(subject ?? ""));
  const withRule = components.filter((component) => component.rules.includes(rule));
  const join = (component: Component, record: DeclaredChange): void => {
    const relation = record.rules.includes(rule) ? "is already in" : "joins";
    draft.note(`${rule} ${relation} the record "${record.id}" of ${component.name}.`);
    addChange(draft, fileForRecord(draft, tree, component, record.id), { ...record, rules });
  };
  if (wanted !== undefined) return join(...recordNamed(wanted, [...owners, ...withRule]));

  const target = owners.find((owner) => withRule.includes(owner)) ?? owners[0] ?? withRule[0];
  if (!target) {
    const text = `No changelog record was added: no component has the rule ${rule}.`;
    return (kind ?? summary) ? draft.warn(text) : draft.note(text);
  }
  // A bare number means the component's first version with the change, which a boundary such as ">8.7" does not name.
  const namesFirst = owners.length > 0 && atomsOf(sides.new.expression)[0]?.versions[0]?.comparison === ">=";
  const version = (namesFirst ? sides.release?.version : undefined) ?? sides.new.platform;
  const records = recordsOf(target);
  // A record in a lower layer cannot gain a rule.
  const atVersion = target.parts
    .filter(({ origin }) => tree.isOwn(origin.file))
    .flatMap(recordsOf)
    .filter((record) => record.version === version);
  const same = atVersion.findLast(
    (record) =>
      record.kind === (kind ?? record.kind) &&
      (summary === undefined ? record.rules.includes(rule) : record.summary.trim() === summary),
  );
  if (same) return join(target, same);

  if (summary === undefined) {
    const joining = atVersion.map(({ id }) => `; --record ${id} joins the one that is there`).at(-1) ?? "";
    const text = `The changelog of ${target.name} is unchanged: a record needs --kind and --summary${joining}.`;
    return kind ? draft.warn(text) : draft.note(text);
  }
  const file = ownComponentFile(draft, tree, target);
  if (kind === undefined) {
    draft.note(
      `The summary is a plain sentence in the changelog of ${target.name}: a record also needs --kind.`,
    );
    return addSentence(draft, file, summary);
  }
  const stem = `${rule}-${sides.new.name}`.replaceAll("_", "-");
  let id = stem;
  for (let count = 2; records.some((record) => record.id === id); count++) id = `${stem}-${count}`;
  addChange(draft, file, { id, version, kind, summary, rules });
}

function recordNamed(id: string, components: readonly Component[]): [Component, DeclaredChange] {
  for (const component of components) {
    const record = recordsOf(component).find((each) => each.id === id);
    if (record) return [component, record];
  }
  const ids = components.flatMap(recordsOf).map((record) => record.id);
  throw new UsageError(
    `--record: no component of this rule or package has a record "${id}"`,
    didYouMean(id, ids),
  );
}
