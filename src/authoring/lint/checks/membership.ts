import { posix } from "node:path";
import { startOf } from "../../../base/diagnostics/diagnostic.ts";
import { didYouMean } from "../../../base/diagnostics/suggest.ts";
import { apparentPolicyId } from "../../../compiler/load/policies.ts";
import { within } from "../../../model/content.ts";
import { unquote } from "../../../syntax/edit/blocks.ts";
import { filesBelow, textToSearch } from "../../../tree/files.ts";
import { allComponents, policyFiles, profileFiles, writtenBlocks } from "../../../tree/index.ts";
import { filesOf } from "../../../tree/layers.ts";
import { placeOf } from "../../../tree/read/document.ts";
import type { TreeLintCheck } from "../check.ts";
import { keysInForce, type Survey, type SurveyedRule } from "../survey.ts";

export const noComponent: TreeLintCheck = {
  id: "no-component",
  purpose: "No component lists a rule, in a guide whose other rules have components.",
  run({ session, rules }) {
    const listed = new Set(allComponents(session).flatMap((found) => found.rules));
    const isListed = ({ names }: SurveyedRule): boolean => names.some((name) => listed.has(name));
    const guides = new Set(rules.filter(isListed).map(({ benchmark }) => benchmark));
    return rules
      .filter((rule) => guides.has(rule.benchmark) && !isListed(rule))
      .map(({ id, file }) => ({
        message: `no component lists "${id}"`,
        location: startOf(file),
        subject: id,
      }));
  },
};

export const unknownComponentRule: TreeLintCheck = {
  id: "component-unknown-rule",
  purpose: "A component, or a record in its changelog, names a rule that the tree lacks.",
  run({ session, rules }) {
    const known = new Set(rules.flatMap(({ names }) => names));
    return allComponents(session)
      .flatMap(({ parts }) => parts)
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

export const noProfile: TreeLintCheck = {
  id: "no-profile",
  purpose:
    "No profile of any product names a rule, nor does a policy that a profile uses, so it is never built.",
  run(survey) {
    const named = namesInProfiles(survey);
    const isUnfinished = (rule: SurveyedRule): boolean =>
      keysInForce(rule).some(
        ({ block: { key, value } }) =>
          key === "documentation_complete" && /^(false|no|off)$/i.test(unquote(value)),
      );
    return survey.rules
      .filter((rule) => !isUnfinished(rule) && !rule.names.some((name) => named.has(name)))
      .map(({ id, file }) => ({
        message: `no profile selects "${id}"`,
        location: startOf(file),
        subject: id,
      }));
  },
};

/**
 * The ids that profiles, and the policies they use, list. They are read from the text, because resolving the
 * profiles of every product would take as long as building them.
 */
function namesInProfiles({ session, products }: Survey): Set<string> {
  const read = (file: string): string => textToSearch(session, file);
  const distinct = new Map(
    products.flatMap((product) => policyFiles(session, product)).map((policy) => [policy.file, policy]),
  );
  const policies = [...distinct.values()].map((policy) => {
    const { file } = policy;
    const dir = /^controls_dir: *["']?([^\s"']+)/m.exec(read(file))?.[1];
    const folder = dir ? posix.join(posix.dirname(file), dir) : file.replace(/\.\w+$/, "");
    return {
      id: apparentPolicyId(session, file),
      files: [...filesOf(policy), ...filesBelow(session, folder)],
    };
  });

  const names = new Set<string>();
  // A layer's list of selections replaces the one below it.
  const profiles = products.flatMap((product) => profileFiles(session, product));
  const files = new Set(
    profiles.map((profile) => writtenBlocks(session, profile, "selections")?.file ?? profile.file),
  );
  // The set grows as the files in it name policies.
  for (const file of files) {
    const text = read(file).replace(/^\s*related_rules:.*(?:\n\s*- +[\w.=-]+ *(?:#.*)?$)*|(?<!\S)#.*/gm, "");
    for (const [, name = "", control] of text.matchAll(/(?:- +|[[,]\s*)["']?([\w.-]+)(:\S)?/g)) {
      if (!control) names.add(name);
      else {
        const named = policies.filter(({ id }) => id === name);
        for (const policyFile of named.flatMap((policy) => policy.files)) files.add(policyFile);
      }
    }
  }
  return names;
}
