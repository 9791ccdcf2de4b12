import { posix } from "node:path";
import { startOf } from "../../../base/diagnostics/diagnostic.ts";
import { didYouMean } from "../../../base/diagnostics/suggest.ts";
import { componentsUnit } from "../../../compiler/load/components.ts";
import { apparentPolicyId } from "../../../compiler/load/policies.ts";
import { within } from "../../../model/content.ts";
import { blocksAt, unquote } from "../../../syntax/edit/blocks.ts";
import { placeOf } from "../../../tree/document.ts";
import { filesIn, isYamlName } from "../../../tree/files.ts";
import type { TreeCheck } from "../check.ts";
import { filesBelow, namesOf, type RuleText, type Survey } from "../survey.ts";

export const noComponent: TreeCheck = {
  id: "no-component",
  purpose: "No component lists a rule, in a guide whose other rules have components.",
  async run({ session, rules }) {
    const listed = new Set((await session.run(componentsUnit, undefined))?.flatMap((found) => found.rules));
    const isListed = (rule: RuleText): boolean => namesOf(rule).some((name) => listed.has(name));
    const guides = new Set(rules.filter(isListed).map(({ guideDir }) => guideDir));
    return rules
      .filter((rule) => guides.has(rule.guideDir) && !isListed(rule))
      .map(({ id, file }) => ({
        message: `no component lists "${id}"`,
        location: startOf(file),
        subject: id,
      }));
  },
};

export const unknownComponentRule: TreeCheck = {
  id: "component-unknown-rule",
  purpose: "A component, or a record in its changelog, names a rule that the tree lacks.",
  async run({ session, rules }) {
    const known = new Set(rules.flatMap(namesOf));
    const components = (await session.run(componentsUnit, undefined)) ?? [];
    return components
      .flatMap(({ origin, rules: ids, changelog }) => [
        { origin, ids },
        ...changelog.flatMap((change, index) =>
          typeof change === "string" ? [] : { origin: within(origin, "changelog", index), ids: change.rules },
        ),
      ])
      .flatMap(({ origin, ids }) =>
        ids.flatMap((id, index) => {
          if (known.has(id)) return [];
          const { location } = placeOf(session, within(origin, "rules", index));
          return { message: `no rule "${id}"`, location, notes: didYouMean(id, known), subject: id };
        }),
      );
  },
};

export const noProfile: TreeCheck = {
  id: "no-profile",
  purpose:
    "No profile of any product names a rule, nor does a policy that a profile uses, so it is never built.",
  run(survey) {
    const named = namesInProfiles(survey);
    const isUnfinished = ({ blocks }: RuleText): boolean =>
      blocksAt(blocks, "documentation_complete").some(({ value }) =>
        /^(false|no|off)$/i.test(unquote(value)),
      );
    return survey.rules
      .filter((rule) => !isUnfinished(rule) && !namesOf(rule).some((name) => named.has(name)))
      .map(({ id, file }) => ({
        message: `no profile selects "${id}"`,
        location: startOf(file),
        subject: id,
      }));
  },
};

/** Read from the text, since resolving the profiles of every product would take as long as building them. */
function namesInProfiles({ session, tree, products }: Survey): Set<string> {
  const read = (file: string): string => session.attempt(() => session.text(file)) ?? "";
  const policyDirs = [
    ...new Set([tree.layout.controls, ...products.flatMap((product) => product.policyDirs)]),
  ];
  const policies = policyDirs
    .flatMap((dir) => filesIn(session, dir, isYamlName))
    .map((file) => {
      const dir = /^controls_dir: *["']?([^\s"']+)/m.exec(read(file))?.[1];
      const folder = dir ? posix.join(posix.dirname(file), dir) : file.replace(/\.\w+$/, "");
      return { id: apparentPolicyId(session, file), files: [file, ...filesBelow(session, folder)] };
    });

  const names = new Set<string>();
  const files = new Set(
    products
      .flatMap(({ profileDirs }) => profileDirs)
      .flatMap((dir) => filesIn(session, dir, (name) => name.endsWith(".profile"))),
  );
  // The set grows as the files in it name policies.
  for (const file of files) {
    const text = read(file).replace(/^\s*related_rules:.*(?:\n\s*- +[\w.=-]+ *(?:#.*)?$)*|(?<!\S)#.*/gm, "");
    for (const [, name = "", control] of text.matchAll(/(?:- +|[[,]\s*)["']?([\w.-]+)(:\S)?/g)) {
      if (!control) names.add(name);
      else
        for (const part of policies.flatMap((policy) => (policy.id === name ? policy.files : [])))
          files.add(part);
    }
  }
  return names;
}
