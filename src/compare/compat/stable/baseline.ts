import * as v from "valibot";
import { ContentError, error, startOf } from "../../../base/diagnostics/diagnostic.ts";
import { COMPARISONS, type Expression } from "../../../model/applicability/expression.ts";
import type { Platform, Profile, Rule, Stream } from "../../stream/model.ts";
import { selectedRules } from "../../stream/settings.ts";
import { variablesOf } from "../comparison.ts";

const FORMAT = 1;

const texts = v.optional(v.array(v.string()), []);
const pairs = <Value>(value: v.GenericSchema<Value>): v.GenericSchema<unknown, Map<string, Value>> =>
  v.pipe(
    v.array(v.tuple([v.string(), value])),
    v.transform((entries) => new Map(entries)),
  );
const strings = v.record(v.string(), v.string());

const expression: v.GenericSchema<Expression> = v.lazy(() =>
  v.variant("kind", [
    v.object({
      kind: v.literal("atom"),
      name: v.string(),
      argument: v.optional(v.string()),
      versions: v.array(v.object({ comparison: v.picklist(COMPARISONS), version: v.string() })),
    }),
    v.object({ kind: v.literal("not"), operand: expression }),
    v.object({ kind: v.picklist(["and", "or"]), operands: v.array(expression) }),
  ]),
);
const platforms = v.pipe(
  v.optional(v.array(expression), []),
  v.transform((all) => all.map((one): Platform => ({ expression: one, checked: () => one }))),
);

const entity = { id: v.string(), name: v.string() };
const item = { ...entity, clusterId: v.optional(v.string()), ancestors: texts };
const selectable = {
  ...item,
  selected: v.boolean(),
  platforms,
  requires: v.optional(v.array(v.array(v.string())), []),
  conflicts: texts,
};

const baselineSchema = v.object({
  format: v.literal(FORMAT),
  id: v.string(),
  version: v.string(),
  platforms,
  profile: v.object({ ...entity, platforms }),
  selections: pairs(v.boolean()),
  settings: pairs(strings),
  groups: v.array(v.object(selectable)),
  rules: v.array(
    v.object({
      ...selectable,
      groupClusterIds: texts,
      role: v.string(),
      idents: v.optional(v.array(v.object({ system: v.string(), text: v.string() })), []),
      /** For each fix language and check system, the ids of the values that it reads. */
      fixes: v.record(v.string(), v.array(v.string())),
      checks: v.record(v.string(), v.array(v.string())),
    }),
  ),
  values: v.array(
    v.object({ ...item, type: v.string(), operator: v.string(), selectors: pairs(v.string()) }),
  ),
});

/**
 * What users of one profile rely on, without prose or code. Each item has a line, so that changes read
 * well in a review.
 */
export function writeBaseline(stream: Stream, profile: Profile): string {
  const used = selectedRules(stream, profile);
  for (const id of used) {
    const rule = stream.rules.get(id);
    const holders = [rule, ...(rule?.ancestors ?? []).map((group) => stream.groups.get(group))];
    for (const other of holders.flatMap((holder) => [
      ...(holder?.ancestors ?? []),
      ...(holder?.requires.flat() ?? []),
    ]))
      used.add(other);
  }
  const rules = [...stream.rules.values()].filter(({ id }) => used.has(id));
  const read = new Set([...rules.flatMap(variablesOf), ...profile.values.keys()]);
  const groups = [...stream.groups.values()].filter(({ id }) => used.has(id));
  const idrefs = new Set([...groups, ...rules].flatMap(({ id, clusterId }) => [id, clusterId]));
  const conditions = (holder: Pick<Stream, "platforms">): Expression[] =>
    holder.platforms.map((one) => one.expression);
  const only = (source: object, schema: { entries: object }): object =>
    Object.fromEntries(
      Object.entries(source).filter(
        ([key, value]) => key in schema.entries && !(Array.isArray(value) && value.length === 0),
      ),
    );
  const { entries } = baselineSchema;
  const readings = <Part>(
    parts: ReadonlyMap<string, readonly Part[]>,
    ids: (part: Part) => readonly string[],
  ): object => Object.fromEntries([...parts].map(([key, all]) => [key, [...new Set(all.flatMap(ids))]]));
  const document = {
    format: FORMAT,
    id: stream.id,
    version: stream.version,
    platforms: conditions(stream),
    profile: { id: profile.id, name: profile.name, platforms: conditions(profile) },
    selections: [...profile.selections].filter(([idref]) => idrefs.has(idref)),
    settings: [...profile.values],
    groups: groups.map((group) => only({ ...group, platforms: conditions(group) }, entries.groups.item)),
    rules: rules.map((rule) => ({
      ...only({ ...rule, platforms: conditions(rule) }, entries.rules.item),
      fixes: readings(rule.fixes, ({ variables }) => variables),
      checks: readings(rule.checks, ({ exports }) => exports.map(({ valueId }) => valueId)),
    })),
    values: [...stream.values.values()]
      .filter(({ id }) => read.has(id))
      .map((value) =>
        only({ ...value, ancestors: [], selectors: [...value.selectors] }, entries.values.item),
      ),
  };
  const lines = Object.entries(document).map(([key, value]) => {
    const members = Array.isArray(value) ? value.map((member) => `    ${JSON.stringify(member)}`) : [];
    return `  "${key}": ${members.length > 0 ? `[\n${members.join(",\n")}\n  ]` : JSON.stringify(value)}`;
  });
  return `{\n${lines.join(",\n")}\n}\n`;
}

/** A stream with only that profile, and with empty prose and code. `remedy` is the note to add to an error. */
export function readBaseline(text: string, file: string, remedy: string): Stream {
  const { id, version, platforms, profile, selections, settings, groups, rules, values } = parse(
    text,
    file,
    remedy,
  );
  const blank = { title: "", prose: () => [], references: () => [] };
  const byId = <T extends { id: string }>(items: readonly T[]): Map<string, T & typeof blank> =>
    new Map(items.map((one) => [one.id, { ...blank, ...one }]));
  const restore = ({ fixes, checks, ...rule }: (typeof rules)[number]): Omit<Rule, keyof typeof blank> => ({
    ...rule,
    severity: "unknown",
    weight: 1,
    fixes: new Map(
      Object.entries(fixes).map(([language, variables]) => [
        language,
        [{ language, variables, attributes: {}, text: "" }],
      ]),
    ),
    checks: new Map(
      Object.entries(checks).map(([system, ids]) => [
        system,
        [
          {
            system,
            attributes: {},
            exports: ids.map((valueId) => ({ name: "", valueId })),
            content: () => undefined,
          },
        ],
      ]),
    ),
  });
  return {
    file,
    id,
    version,
    platforms,
    profiles: byId([{ ...profile, abstract: false, selections, values: settings, refinements: new Map() }]),
    groups: byId(groups),
    rules: byId(rules.map(restore)),
    values: byId(values),
  };
}

function parse(text: string, file: string, remedy: string): v.InferOutput<typeof baselineSchema> {
  try {
    return v.parse(baselineSchema, JSON.parse(text));
  } catch (cause) {
    const place = v.isValiError(cause) ? ` at ${v.getDotPath(cause.issues[0]) ?? "its top"}` : "";
    const message = `this is not a baseline of format ${FORMAT}${place}: ${(cause as Error).message}`;
    throw new ContentError(error("invalid-baseline", message, startOf(file), [remedy]));
  }
}
