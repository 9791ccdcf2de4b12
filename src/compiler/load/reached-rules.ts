import type { Loaded, Rule } from "../../model/content.ts";
import type { RuleFile } from "../../tree/index.ts";
import type { Session } from "../cache/session.ts";
import { byOutcome } from "./load-each.ts";
import { loadStub } from "./rule-stubs.ts";
import { ruleUnit } from "./rule.ts";

/** Loads the named rules and those that they require. Most of the others become stubs. */
export async function loadReachedRules(
  session: Session,
  files: readonly RuleFile[],
  names: Iterable<string>,
): Promise<Loaded<Rule>> {
  const outputs = new Map<RuleFile, Rule | null | undefined>();
  const loadNamed = async (wanted: ReadonlySet<string>): Promise<void> => {
    const batch = files.filter(
      (file) => wanted.has(file.id) && (outputs.get(file)?.isStub ?? !outputs.has(file)),
    );
    if (batch.length === 0) return;
    const rules = await Promise.all(batch.map((file) => session.run(ruleUnit, file)));
    batch.forEach((file, index) => outputs.set(file, rules[index]));
    await loadNamed(requiredBy(rules));
  };
  await loadNamed(new Set(names));

  const others = files.filter((file) => !outputs.has(file));
  const stubs = await Promise.all(others.map((file) => loadStub(session, file)));
  others.forEach((file, index) => outputs.set(file, stubs[index]));
  // Some could not be stubs, such as a rule whose variant a profile may select.
  await loadNamed(requiredBy(stubs));
  return byOutcome(
    files,
    files.map((file) => outputs.get(file)),
  );
}

function requiredBy(rules: readonly (Rule | null | undefined)[]): Set<string> {
  const withVariants = rules.flatMap((rule) =>
    rule ? [rule, ...(rule.polymorphism?.variants ?? []).map((variant) => variant.rule)] : [],
  );
  return new Set(withVariants.flatMap(({ requires }) => requires.map(({ text }) => text)));
}
