import { ContentError, hasErrors } from "../../../base/diagnostics/diagnostic.ts";
import { Session } from "../../../compiler/cache/session.ts";
import { componentsUnit } from "../../../compiler/load/components.ts";
import type { DeclaredChange } from "../../../model/content.ts";
import type { Tree } from "../../../tree/tree.ts";
import { addChange } from "../changelog.ts";
import type { Draft } from "../draft.ts";
import type { Sides } from "../sides.ts";

export interface RecordOptions {
  readonly kind?: string;
  readonly summary?: string;
}

/**
 * Records why a rule was split, in the component that has the boundary's package, or else the rule. A record
 * for the same version is joined unless the options say that this is another change.
 */
export async function recordSplit(
  draft: Draft,
  tree: Tree,
  rule: string,
  sides: Sides,
  { kind, summary }: RecordOptions,
  rules: readonly string[] = [rule],
): Promise<void> {
  const session = new Session({ tree });
  const components = (await session.run(componentsUnit, undefined)) ?? [];
  if (hasErrors(session.diagnostics)) throw new ContentError(...session.diagnostics);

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
  const records = target.changelog.filter((entry): entry is DeclaredChange => typeof entry !== "string");
  const same = records.findLast(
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
    return addChange(draft, target, { ...same, rules });
  }

  const stem = `${rule}-${sides.new.name}`.replaceAll("_", "-");
  let id = stem;
  for (let count = 2; records.some((record) => record.id === id); count++) id = `${stem}-${count}`;
  addChange(draft, target, {
    id,
    version,
    kind: kind ?? "behavior-changed",
    summary:
      summary ?? `${target.name} behaves differently ${release ? `as of ${release}` : `on ${version}`}.`,
    rules,
  });
}
