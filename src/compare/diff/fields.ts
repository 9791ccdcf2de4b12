import { formatExpression } from "../../model/applicability/expression.ts";
import { shortName } from "../stream/document.ts";
import type {
  XccdfEntity,
  XccdfItem,
  Platform,
  Profile,
  Reference,
  Rule,
  SelectableItem,
  Stream,
  Value,
} from "../stream/model.ts";
import { checkLines, fixLines, guardLines, pairs } from "../stream/rule-code.ts";
import { selectedRules } from "../stream/settings.ts";

/** One aspect of an entity, as lines that are equal exactly when the meaning is. */
export type FieldLines = () => readonly string[];
export type EntityFields = ReadonlyMap<string, FieldLines>;

export function benchmarkFields(stream: Stream): EntityFields {
  const order = (): string[] => [...stream.rules.values()].map(({ name }) => `runs ${name}`);
  return new Map([
    ["platform", () => platformLines(stream.platforms)],
    // Scanners run checks and fixes in document order.
    ["structure", () => [`id ${stream.id}`, `version ${stream.version}`, ...order()]],
  ]);
}

export function profileFields(profile: Profile, stream: Stream): EntityFields {
  const settings = (kind: string, map: ReadonlyMap<string, object>): string[] =>
    [...map].flatMap(([id, setting]) => pairs(setting).map((pair) => `${kind} ${shortName(id)} ${pair}`));
  return new Map([
    ["text", () => proseLines(profile)],
    ["platform", () => platformLines(profile.platforms)],
    ["selections", () => selectionLines(profile, stream)],
    [
      "refinements",
      () => [...settings("value", profile.values), ...settings("rule", profile.refinements)].sort(),
    ],
  ]);
}

function selectionLines(profile: Profile, stream: Stream): string[] {
  const lines = [...profile.selections].map(
    ([id, selected]) => `${shortName(id)} ${selected ? "on" : "off"}`,
  );
  // The order of selections matters only where a cluster lets two of them reach one item.
  const hasCluster = [...profile.selections.keys()].some(
    (id) => !stream.rules.has(id) && !stream.groups.has(id),
  );
  const outcome = hasCluster ? [...selectedRules(stream, profile)].map((id) => `runs ${shortName(id)}`) : [];
  return [...(profile.abstract ? ["abstract"] : []), ...lines.sort(), ...outcome.sort()];
}

export function valueFields(value: Value): EntityFields {
  const { type, operator, clusterId, selectors } = value;
  const options = (): string[] => [
    ...pairs({ type, operator, "cluster-id": clusterId }),
    ...[...selectors].map(([selector, text]) => `${selector || "(default)"}: ${JSON.stringify(text)}`).sort(),
    // With no default, a scanner takes the first.
    ...(selectors.has("") ? [] : pairs({ first: [...selectors.keys()][0] })),
  ];
  return new Map([
    ["text", () => proseLines(value)],
    ["options", options],
  ]);
}

export function groupFields(
  item: SelectableItem,
  more: object = {},
  idents: readonly Reference[] = [],
): Map<string, FieldLines> {
  const cite = (kind: string, references: readonly Reference[]): string[] =>
    references.map(({ system, text }) => `${kind} ${text} (${system})`);
  return new Map([
    ["text", () => proseLines(item)],
    ["platform", () => platformLines(item.platforms)],
    [
      "structure",
      () => [
        ...pairs({ group: parentOf(item), selected: item.selected, "cluster-id": item.clusterId, ...more }),
        ...item.requires.map((ids) => `requires ${ids.map(shortName).sort().join(" or ")}`).sort(),
        ...item.conflicts.map((id) => `conflicts ${shortName(id)}`).sort(),
      ],
    ],
    [
      "references",
      () => [...new Set([...cite("ident", idents), ...cite("reference", item.references())])].sort(),
    ],
  ]);
}

export function ruleFields(rule: Rule): EntityFields {
  const { severity, role, weight, checkLogic } = rule;
  const fields = groupFields(rule, { severity, role, weight, checks: checkLogic }, rule.idents);
  for (const [system, checks] of rule.checks) fields.set(system, () => checks.flatMap(checkLines));
  for (const [language, fixes] of rule.fixes) fields.set(language, () => fixes.flatMap(fixLines));
  const bash = rule.fixes.get("bash");
  if (bash) fields.set("bash-guard", () => bash.flatMap(guardLines));
  return fields;
}

function platformLines(platforms: readonly Platform[]): string[] {
  return platforms.map((platform) => formatExpression(platform.checked())).sort();
}

/** A sentence to a line, so that a change in a long text is easy to find. */
function proseLines(entity: XccdfEntity): string[] {
  return entity.prose().flatMap((paragraph) => paragraph.split(/(?<=\.) |(?<=<br\/>|<\/(?:p|li|pre)>)/));
}

function parentOf({ ancestors }: XccdfItem): string | undefined {
  const id = ancestors.at(-1);
  return id && shortName(id);
}
