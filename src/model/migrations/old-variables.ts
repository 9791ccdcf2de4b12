import type { Markup } from "../../syntax/xml/nodes.ts";
import { variablesOfFix, type BuiltRule, type Fix, type OvalEntity } from "../benchmark.ts";
import { ovalId, ovalName } from "../ids.ts";
import { SHOWN_VARIABLE } from "../shown-variables.ts";
import type { Migration } from "./migration.ts";
import type { Renames } from "./names.ts";

/**
 * A rule whose text, checks or fixes read a variable by an old id gets the value of its successor.
 * `onOldId` hears of each such id, with each migration on the way from it.
 */
export function withCurrentVariables(
  rule: BuiltRule,
  renames: Renames | undefined,
  onOldId: (id: string, migration: Migration) => void,
): BuiltRule {
  if (!renames) return rule;
  const { variables, ovalExports, script, fixes, prose } = rule;
  const current = (id: string): string => renames.variable(id);
  const read = [
    variables,
    ovalExports ?? [],
    script?.exports.map(({ variable }) => variable) ?? [],
    ...fixes.map(variablesOfFix),
  ];
  const old = [...new Set(read.flat())].filter((id) => current(id) !== id);
  if (old.length === 0) return rule;
  for (const id of old) for (const migration of renames.chain("variable", id)) onOldId(id, migration);

  const inMarkup = ({ xml }: Markup): Markup => ({
    xml: xml.replace(SHOWN_VARIABLE, current),
  });
  const inFix = (fix: Fix): Fix => {
    // A playbook defines each variable under its id, so the tasks have to use that name too.
    const names = fix.language === "ansible" ? variablesOfFix(fix) : [];
    const inText = (text: string): string =>
      text.replace(/\w+/g, (word) => (names.includes(word) ? current(word) : word));
    return {
      ...fix,
      parts: fix.parts.map((part) =>
        typeof part === "string" ? inText(part) : { variable: current(part.variable) },
      ),
    };
  };
  return {
    ...rule,
    variables: variables.map(current),
    prose: {
      ...prose,
      description: inMarkup(prose.description),
      warnings: prose.warnings.map((warning) => ({ ...warning, text: inMarkup(warning.text) })),
    },
    rationale: inMarkup(rule.rationale),
    ovalExports: ovalExports && [...new Set(ovalExports.map(current))].sort(),
    script: script && {
      ...script,
      exports: script.exports.map(({ name, variable }) => ({ name, variable: current(variable) })),
    },
    fixes: fixes.map(inFix),
  };
}

/** Renames the OVAL external variables that have an old id. Each must have the id of the variable exported to it. */
export function withCurrentExternals(
  entities: readonly OvalEntity[],
  renames?: Renames,
): readonly OvalEntity[] {
  if (!renames) return entities;
  const moved = new Map<string, string>();
  for (const { id, externalType } of entities) {
    const next = externalType && ovalId("var", renames.variable(ovalName(id)));
    if (next && next !== id) moved.set(id, next);
  }
  if (moved.size === 0) return entities;
  const current = (id: string): string => moved.get(id) ?? id;
  const renamed = entities.map((entity) => ({
    ...entity,
    id: current(entity.id),
    refs: entity.refs.map(current),
    xml: entity.xml.replace(/oval:ssg-[\w.-]+:var:1/g, current),
  }));
  return [...new Map(renamed.map((entity) => [entity.id, entity])).values()];
}
