import { filesIn, findYaml, stemOf } from "../files.ts";
import { overridden, type SourceFile } from "../layers.ts";
import type { Reader } from "../reader.ts";
import type { Outline, RuleFile } from "./outline.ts";

interface MutableOutline {
  rules: RuleFile[];
  variables: SourceFile[];
  groups: (SourceFile & MutableOutline)[];
}

/**
 * Merges a higher layer's guide folder into the outline of the layers below.
 *
 * - A rule, group or variable whose id exists below overrides that one, whichever folder it is in. Such a folder needs
 *   no `rule.yml` or `group.yml`.
 * - One whose id belongs to another benchmark is skipped: it is an override for that benchmark.
 * - Anything else is added.
 */
export function withHigherGuide(
  reader: Reader,
  outline: Outline,
  guideDir: string,
  isInOtherBenchmark: (kind: keyof Outline, id: string) => boolean,
): Outline {
  const top = structuredClone(outline) as MutableOutline;
  const branches = (branch: MutableOutline): MutableOutline[] => [branch, ...branch.groups.flatMap(branches)];
  const below = branches(top);
  const known = {
    rules: new Map(below.flatMap(({ rules }) => rules.map((rule) => [rule.id, rule]))),
    variables: new Map(
      below.flatMap(({ variables }) => variables.map((variable) => [variable.id, variable])),
    ),
    groups: new Map(below.flatMap(({ groups }) => groups.map((group) => [group.id, group]))),
  };
  const override = (lower: SourceFile, file: string | undefined): void => {
    if (file) Object.assign(lower, overridden(lower, file));
  };

  const visit = (dir: string, branch: MutableOutline): void => {
    for (const file of filesIn(reader, dir, (name) => name.endsWith(".var"))) {
      const lower = known.variables.get(stemOf(file));
      if (lower) override(lower, file);
      else if (!isInOtherBenchmark("variables", stemOf(file)))
        branch.variables.push({ id: stemOf(file), file });
    }
    for (const id of reader.list(dir).dirs.filter((name) => name !== "tests")) {
      const child = `${dir}/${id}`;
      const [ruleFile, groupFile] = [findYaml(reader, child, "rule"), findYaml(reader, child, "group")];
      const [rule, group] = [known.rules.get(id), known.groups.get(id)];
      if (rule && !groupFile && (ruleFile || !group)) {
        override(rule, ruleFile);
        Object.assign(rule, { overlayDirs: [child, ...(rule.overlayDirs ?? [])] });
      } else if (ruleFile) {
        if (!isInOtherBenchmark("rules", id)) branch.rules.push({ id, file: ruleFile });
      } else if (group) {
        override(group, groupFile);
        visit(child, group);
      } else if (groupFile && !isInOtherBenchmark("groups", id)) {
        const added = { id, file: groupFile, rules: [], variables: [], groups: [] };
        branch.groups.push(added);
        visit(child, added);
      } else visit(child, branch);
    }
  };
  visit(guideDir, top);
  return top;
}
