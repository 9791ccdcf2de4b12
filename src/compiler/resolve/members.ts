import type { Group, Mention, Rule } from "../../model/content.ts";
import type { Links, Members, ResolvedGroup } from "../../model/resolved.ts";
import type { Outline } from "../../tree/index.ts";
import { reportUnknown } from "../../tree/read/document.ts";
import type { Reader } from "../../tree/reader.ts";
import type { Sources } from "../load/sources.ts";
import { arranger } from "./order.ts";
import type { Platforms } from "./platforms.ts";
import type { RuleNames } from "./rule-names.ts";

/** The tree of groups, rules and variables in document order, with the links between them looked up. */
export function resolveMembers(
  reader: Reader,
  sources: Sources,
  platforms: Platforms,
  index: RuleNames,
  referencesOf: (rule: Rule) => Rule["references"],
): Members {
  const arrange = arranger(sources.summary);
  const groupIds = (name: string): string[] | undefined =>
    sources.groups.byId.has(name) ? [name] : undefined;

  const linksOf = (kind: "rule" | "group", item: Group | Rule): Links => {
    const { byId, broken } = kind === "rule" ? sources.rules : sources.groups;
    const lookUp = ({ text, origin }: Mention): readonly string[] => {
      const ids = kind === "rule" ? index.idsOf(text) : groupIds(text);
      if (!ids && !broken.has(text)) reportUnknown(reader, kind, text, origin, byId.keys());
      return ids ?? [];
    };
    return {
      requiredIds: item.requires.map(lookUp).filter((ids) => ids.length > 0),
      conflictingIds: item.conflicts.flatMap(lookUp),
    };
  };

  const visit = (outline: Outline, top: boolean): Members => ({
    variables: outline.variables.flatMap(({ id }) => sources.variables.byId.get(id) ?? []),
    // Variants stand where their rule would, so a split does not change the order in which fixes run.
    rules: arrange("rules", outline.rules)
      .flatMap(({ id }) => (sources.rules.byId.has(id) ? index.rulesOf(id) : []))
      .map((rule) => ({ ...rule, ...linksOf("rule", rule), references: referencesOf(rule) })),
    groups: arrange(top ? "top_groups" : "groups", outline.groups).flatMap((child): ResolvedGroup[] => {
      const { byId, broken } = sources.groups;
      const group = byId.get(child.id) ?? (broken.has(child.id) ? standIn(child.id, child.file) : undefined);
      if (!group) return [];
      return [
        {
          ...group,
          ...linksOf("group", group),
          applicability: platforms.resolve(group.platforms),
          ...visit(child, false),
        },
      ];
    }),
  });
  return visit(sources.outline, true);
}

/** Holds the place of a group whose file is broken, so that the mistakes in its rules are found too. */
function standIn(id: string, file: string): Group {
  const prose = { title: { xml: "" }, description: { xml: "" }, warnings: [] };
  return { id, origin: { file, path: [] }, title: id, prose, platforms: [], requires: [], conflicts: [] };
}
