import { UsageError } from "../../base/diagnostics/diagnostic.ts";
import { didYouMean } from "../../base/diagnostics/suggest.ts";
import { isVersion } from "../../model/applicability/versions.ts";
import { CHANGE_KINDS } from "../../model/change-kinds.ts";
import type { DeclaredChange } from "../../model/content.ts";
import { ID_PATTERN } from "../../model/ids.ts";
import { askIndex, ruleNamed } from "../../tree/index.ts";
import type { Tree } from "../../tree/tree.ts";
import { loadComponents, pickComponent, recordsOf } from "../components/find.ts";
import { addChange } from "./changelog.ts";
import { Draft } from "./draft.ts";
import { fileForRecord } from "./own-files.ts";
import type { Plan } from "./plan.ts";

export interface RecordRequest extends Pick<DeclaredChange, "version" | "kind" | "summary"> {
  readonly id?: string;
  readonly rules?: readonly string[];
}

/** Declares a change of a component. To declare the same change again only adds rules to its record. */
export function planRecord(tree: Tree, name: string, request: RecordRequest): Plan {
  const change = { version: request.version, kind: request.kind, summary: request.summary.trim() };
  checkRequest({ ...request, ...change });
  const component = pickComponent(loadComponents(tree), name);
  const rules = [
    ...new Set(request.rules?.map((rule) => askIndex(tree, (reader) => ruleNamed(reader, rule)).id)),
  ];

  const draft = new Draft(tree.files.root);
  const records = recordsOf(component);
  const isSame = ({ version, kind, summary }: DeclaredChange): boolean =>
    version === change.version && kind === change.kind && summary.trim() === change.summary;
  const existing = records.find((record) =>
    request.id === undefined ? isSame(record) : record.id === request.id,
  );
  if (existing && !isSame(existing)) {
    throw new UsageError(`${component.name} already has another change with the id "${existing.id}"`, [
      `it is ${existing.kind} in ${existing.version}: ${existing.summary}`,
      `choose another --id, or edit ${fileForRecord(draft, tree, component, existing.id)}`,
    ]);
  }

  const stem = `${change.kind}-${change.version.replace(/[^\w.]+/g, "-")}`;
  const id = existing?.id ?? request.id ?? unusedId(stem, new Set(records.map((record) => record.id)));
  addChange(draft, fileForRecord(draft, tree, component, id), { id, ...change, rules });
  if (existing) draft.note(`This change is already recorded as "${id}".`);
  for (const rule of rules.filter((each) => !component.rules.includes(each)))
    draft.note(`${rule} is not among the rules of ${component.name}.`);
  return draft.plan();
}

function checkRequest({ id, version, kind, summary }: RecordRequest): void {
  if (!isVersion(version))
    throw new UsageError(`--version: "${version}" is not a version`, [
      "a version looks like 8.7, 9.2p1 or 1:9.2p1-2",
    ]);
  if (!CHANGE_KINDS.some((known) => known === kind)) {
    throw new UsageError(`--kind: no kind "${kind}"`, [
      ...didYouMean(kind, CHANGE_KINDS),
      `there are: ${CHANGE_KINDS.join(", ")}`,
    ]);
  }
  if (summary === "") throw new UsageError("--summary is empty: say in a sentence what changed");
  if (id !== undefined && !ID_PATTERN.test(id))
    throw new UsageError(`--id: "${id}" is not an id: use letters, digits, "_", "-" and "."`);
}

export function unusedId(stem: string, taken: ReadonlySet<string>): string {
  let id = stem;
  for (let count = 2; taken.has(id); count++) id = `${stem}-${count}`;
  return id;
}
