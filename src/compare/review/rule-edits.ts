// Reviews edits that stay within single rules, without building the product. The compiler's own shortcut tells when that
// is right (compiler/build/redo/stream-map.ts). Such an edit breaks nothing, as it leaves all that linking sees as it was.
import { editedRulesOf, redoRule, type RedoneRule } from "../../compiler/build/redo/redo-rule.ts";
import { UnitCache } from "../../compiler/cache/cache.ts";
import { unpack } from "../../compiler/cache/packed.ts";
import type { PathRead } from "../../compiler/cache/tracked-files.ts";
import { foldersOfRule } from "../../model/content.ts";
import type { Stream } from "../stream/model.ts";
import { causesOfRuns, distinctCauses, SAME_PROPERTIES } from "./causes.ts";
import { changesBetween } from "./changes.ts";
import { mappedRuleOf, type BaseRecord, type RuleLinks } from "./record.ts";
import type { RuleChange } from "./result.ts";
import type { Side, Sides } from "./sides.ts";
import { streamOfRules } from "./skeleton.ts";

/** `known` are all reads of the base's build. Nothing, if the edits could reach further. */
export async function changesWithinRules(
  sides: Sides,
  record: BaseRecord,
  { known, changed }: { readonly known: readonly PathRead[]; readonly changed: readonly PathRead[] },
): Promise<RuleChange[] | undefined> {
  const links = record.links && unpack(record.links);
  const edited = links && editedRulesOf(sides.head.tree, links.map, changed);
  if (!links || !edited) return undefined;
  const knownReads = new Set(known);
  const all = await Promise.all(
    [...edited].map(async (index) => {
      const rule = { index, mapped: mappedRuleOf(record, index), known: knownReads };
      const redo = ({ tree, files }: Side): Promise<RedoneRule | undefined> =>
        redoRule(tree, new UnitCache(files), links.map, rule);
      const [before, after] = await Promise.all([redo(sides.base), redo(sides.head)]);
      return before && after && changeOfRule(sides, links, before, after);
    }),
  );
  return all.every((each) => each !== undefined)
    ? all.flat().sort((a, b) => (a.id < b.id ? -1 : 1))
    : undefined;
}

/** Nothing, if it is also a change of other rules' checks. */
function changeOfRule(
  sides: Sides,
  links: RuleLinks,
  before: RedoneRule,
  after: RedoneRule,
): RuleChange[] | undefined {
  const shared = new Map(links.sharedOval.map((entity) => [entity.id, entity]));
  if (after.entities.some(({ id, xml }, index) => shared.has(id) && xml !== before.entities[index]?.xml))
    return undefined;
  const { built } = after;
  if (!built) return [];
  const streamOf = (rule: RedoneRule): Stream =>
    streamOfRules(
      links.map.product,
      rule.built ? [rule.built] : [],
      (id) => shared.get(id) ?? rule.entities.find((entity) => entity.id === id),
    );
  return changesBetween(streamOf(before), streamOf(after)).rules.map((change) => ({
    ...change,
    profiles: links.selections
      .flatMap(([profile, rules]) => (rules.includes(` ${built.id} `) ? profile : []))
      .sort(),
    causes: distinctCauses(
      causesOfRuns(sides, [...before.runs, ...after.runs], SAME_PROPERTIES),
      foldersOfRule(built),
    ),
  }));
}
