import { filesIn, findYaml, stemOf } from "../files.ts";
import { overridden, type SourceFile } from "../layers.ts";
import type { Reader } from "../reader.ts";
import type { Outline, RuleFile } from "./outline.ts";

interface GrowingOutline {
  rules: RuleFile[];
  variables: SourceFile[];
  groups: (SourceFile & GrowingOutline)[];
}

/**
 * Lays a higher layer's guide over an outline. Whatever has the id of something below overrides it, wherever it
 * stands, and a folder named for a group or a rule below needs no file of its own. The rest is added, but for
 * overrides of things in another benchmark, which `isElsewhere` recognizes.
 */
export function withOverlay(
  reader: Reader,
  outline: Outline,
  overlay: string,
  isElsewhere: (kind: keyof Outline, id: string) => boolean,
): Outline {
  const top = structuredClone(outline) as GrowingOutline;
  const branches = (branch: GrowingOutline): GrowingOutline[] => [branch, ...branch.groups.flatMap(branches)];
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

  const visit = (dir: string, branch: GrowingOutline): void => {
    for (const file of filesIn(reader, dir, (name) => name.endsWith(".var"))) {
      const lower = known.variables.get(stemOf(file));
      if (lower) override(lower, file);
      else if (!isElsewhere("variables", stemOf(file))) branch.variables.push({ id: stemOf(file), file });
    }
    for (const id of reader.list(dir).dirs.filter((name) => name !== "tests")) {
      const child = `${dir}/${id}`;
      const [ruleFile, groupFile] = [findYaml(reader, child, "rule"), findYaml(reader, child, "group")];
      const [rule, group] = [known.rules.get(id), known.groups.get(id)];
      if (rule && !groupFile && (ruleFile || !group)) {
        override(rule, ruleFile);
        Object.assign(rule, { overlayDirs: [child, ...(rule.overlayDirs ?? [])] });
      } else if (ruleFile) {
        if (!isElsewhere("rules", id)) branch.rules.push({ id, file: ruleFile });
      } else if (group) {
        override(group, groupFile);
        visit(child, group);
      } else if (groupFile && !isElsewhere("groups", id)) {
        const added = { id, file: groupFile, rules: [], variables: [], groups: [] };
        branch.groups.push(added);
        visit(child, added);
      } else visit(child, branch);
    }
  };
  visit(overlay, top);
  return top;
}
