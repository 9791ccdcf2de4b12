import { reportUnknown } from "../load/document.ts";
import type { Outline } from "../load/guide.ts";
import type { Reader } from "../load/reader.ts";
import type { Loaded, Sources } from "../load/sources.ts";
import type { Group, Rule } from "../model/content.ts";
import type { Members, Platform, ResolvedGroup, ResolvedRule } from "../model/resolved.ts";
import { arranger } from "./order.ts";
import type { Platforms } from "./platforms.ts";

/** The tree of groups, rules and variables, with platforms inherited downwards. */
export function resolveMembers(
  reader: Reader,
  sources: Sources,
  platforms: Platforms,
  referencesOf: (rule: Rule) => Rule["references"],
): Members {
  const arrange = arranger(sources.catalog);

  const checkLinks = (kind: string, item: Group | Rule, known: Loaded<unknown>): void => {
    for (const { text, origin } of [...item.requires, ...item.conflicts]) {
      if (!known.byId.has(text) && !known.broken.has(text))
        reportUnknown(reader, kind, text, origin, known.byId.keys());
    }
  };

  const visit = (outline: Outline, inherited: readonly (readonly Platform[])[], top: boolean): Members => {
    const groups = outline.groups.flatMap((child): ResolvedGroup[] => {
      const group =
        sources.groups.byId.get(child.id) ??
        (sources.groups.broken.has(child.id) ? standIn(child.id, child.file) : undefined);
      if (!group) return [];
      checkLinks("group", group, sources.groups);
      const applicability = platforms.resolve(group.platforms);
      return [
        {
          ...group,
          applicability,
          ...visit(child, applicability.length > 0 ? [...inherited, applicability] : inherited, false),
        },
      ];
    });
    const rules = outline.rules.flatMap(({ id }): ResolvedRule[] => {
      const rule = sources.rules.byId.get(id);
      if (!rule) return [];
      checkLinks("rule", rule, sources.rules);
      return [
        {
          ...rule,
          references: referencesOf(rule),
          applicability: platforms.resolve(rule.platforms),
          inherited,
        },
      ];
    });
    return {
      variables: outline.variables.flatMap(({ id }) => sources.variables.byId.get(id) ?? []),
      rules: arrange("rules", rules),
      groups: arrange(top ? "top_groups" : "groups", groups),
    };
  };
  return visit(sources.outline, [], true);
}

/** Holds the place of a group whose file is broken, so that the mistakes in its rules are found too. */
function standIn(id: string, file: string): Group {
  const prose = { title: { xml: "" }, description: { xml: "" }, warnings: [] };
  return { id, origin: { file, path: [] }, title: id, prose, platforms: [], requires: [], conflicts: [] };
}
