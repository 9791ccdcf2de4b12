import { filesIn, findYaml, stemOf } from "../../tree/files.ts";
import { overridden, type SourceFile } from "../../tree/layers.ts";
import type { Reader } from "../../tree/reader.ts";
import type { Outline } from "./guide.ts";

/** A rule's file, with the folders of higher layers whose checks and fixes come before its own. */
export interface RuleFile extends SourceFile {
  readonly overlayDirs?: readonly string[];
}

interface Branch {
  rules: RuleFile[];
  variables: SourceFile[];
  groups: (SourceFile & Branch)[];
}

/**
 * Lays a higher layer's guide over an outline. Whatever has the id of something below overrides it, wherever it
 * stands, and a folder named for a group or a rule below needs no file of its own. The rest is added.
 */
export function withOverlay(reader: Reader, outline: Outline, overlay: string): Outline {
  const top = structuredClone(outline) as Branch;
  const branches = (branch: Branch): Branch[] => [branch, ...branch.groups.flatMap(branches)];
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

  const visit = (dir: string, branch: Branch): void => {
    for (const file of filesIn(reader, dir, (name) => name.endsWith(".var"))) {
      const lower = known.variables.get(stemOf(file));
      if (lower) override(lower, file);
      else branch.variables.push({ id: stemOf(file), file });
    }
    for (const id of reader.list(dir).dirs.filter((name) => name !== "tests")) {
      const child = `${dir}/${id}`;
      const [ruleFile, groupFile] = [findYaml(reader, child, "rule"), findYaml(reader, child, "group")];
      const [rule, group] = [known.rules.get(id), known.groups.get(id)];
      if (rule && !groupFile && (ruleFile || !group)) {
        override(rule, ruleFile);
        Object.assign(rule, { overlayDirs: [child, ...(rule.overlayDirs ?? [])] });
      } else if (ruleFile) branch.rules.push({ id, file: ruleFile });
      else if (group) {
        override(group, groupFile);
        visit(child, group);
      } else if (groupFile) {
        const added = { id, file: groupFile, rules: [], variables: [], groups: [] };
        branch.groups.push(added);
        visit(child, added);
      } else visit(child, branch);
    }
  };
  visit(overlay, top);
  return top;
}
