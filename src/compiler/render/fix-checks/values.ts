// Holds each option of a variable against the fixes into which the scanner would paste it.
import { error, formatLocation, warning, type Diagnostic } from "../../../base/diagnostics/diagnostic.ts";
import { variablesOfFix, type Fix } from "../../../model/benchmark.ts";
import { within, type Variable } from "../../../model/content.ts";
import { FIX_LANGUAGE, placeholderPattern, type FixLanguage } from "../../../model/languages.ts";
import { valueUnder, type ResolvedProfile, type ResolvedRule } from "../../../model/resolved.ts";
import { placeOf } from "../../../tree/read/document.ts";
import type { Reader } from "../../../tree/reader.ts";
import { defineUnit, Session } from "../../cache/session.ts";
import type { Sources } from "../../load/sources.ts";
import type { Resolution } from "../../resolve/product.ts";
import type { PlatformTests } from "../applicability.ts";
import { LinkTrace } from "../link-trace.ts";
import { jobOf } from "../rule-renderers.ts";
import { candidatesOf, type RuleJob } from "../rule.ts";
import { withMacroFiles } from "./macro-notes.ts";
import { harmsOf, isPlainlyHarmless, type Harm } from "./pasting.ts";

export interface ValueContext {
  readonly resolution: Resolution;
  readonly platformTests: PlatformTests;
  readonly profiles: readonly ResolvedProfile[];
  readonly trace: LinkTrace;
}

interface PastingJob {
  readonly fix: Fix;
  /** The variable's id as the fix spells it, which may be a former one. */
  readonly name: string;
  readonly values: readonly string[];
}

const pastingUnit = defineUnit("paste-values", async (reader, { fix, name, values }: PastingJob) =>
  (await harmsOf(reader, fix, name, values)).flatMap((harm, option) =>
    harm ? { option, occurrence: harm.occurrence, effect: harm.effect, mitigation: harm.mitigation } : [],
  ),
);

interface PlaceholderJob {
  readonly job: RuleJob;
  readonly language: FixLanguage;
  readonly name: string;
  readonly occurrence: number;
  readonly finding: Diagnostic;
}

/** Adds to a finding where the placeholder is. That renders the fix again, and may run a template's hook. */
const placeholderUnit = defineUnit("locate-placeholder", async (reader, input: PlaceholderJob) => {
  const { finding } = input;
  const notes = await placeholderNotes(reader, input);
  const located = { ...finding, notes: [...notes, ...finding.notes] };
  return withMacroFiles(reader, [located], (probe) => placeholderNotes(probe, input));
});

/** The variable that a fix means by a name, which may be a former one. */
export function variableNamed({ variables, renames }: Sources, name: string): Variable | undefined {
  return variables.byId.get(renames?.variable(name) ?? name);
}

/** What the values would do to the fix, for those that do harm. */
export async function harmfulValues(
  session: Session,
  job: PastingJob,
): Promise<(Harm & { readonly option: number })[]> {
  if (isPlainlyHarmless(job.fix, job.name, job.values)) return [];
  return (await session.run(pastingUnit, job)) ?? [];
}

export async function checkValues(context: ValueContext, rule: ResolvedRule, fix: Fix): Promise<void> {
  const { resolution, platformTests, trace } = context;
  const { session, sources } = resolution;
  trace.fixesChecked.add(rule.id);
  for (const name of new Set(variablesOfFix(fix))) {
    const variable = variableNamed(sources, name);
    if (!variable) continue;
    for (const harm of await harmfulValues(session, {
      fix,
      name,
      values: variable.options.map(({ value }) => value),
    })) {
      trace.rulesRead.add(rule.id);
      const finding = findingOf(context, rule, fix, variable, harm);
      const job = jobOf(resolution, rule, platformTests, false);
      const input = { job, language: fix.language, name, occurrence: harm.occurrence, finding };
      for (const located of (await session.run(placeholderUnit, input)) ?? [finding]) session.report(located);
    }
  }
}

function findingOf(
  { resolution, profiles }: ValueContext,
  rule: ResolvedRule,
  { language }: Fix,
  variable: Variable,
  { option, effect, mitigation }: Harm & { readonly option: number },
): Diagnostic {
  const { selector = "", value } = variable.options[option] ?? {};
  const isDefault = valueUnder({ variables: new Map() }, variable) === value;
  const choosers = profiles.filter(
    ({ hidden, rules, variables }) =>
      !hidden && rules.has(rule.id) && variables.get(variable.id) === selector,
  );
  const place = placeOf(resolution.session, within(variable.origin, "options", selector));
  const message = `the option "${selector}" of "${variable.id}" ${effect}, in the ${language} fix of "${rule.id}"`;
  const reach = choosers.map(({ id, origin }) => `the profile "${id}" chooses it (${origin.file})`);
  if (isDefault) reach.unshift("it is the default value");
  const notes = [
    ...(reach.length > 0 ? reach : ["no profile chooses it, but a tailoring can"]),
    ...place.notes,
  ];
  if (mitigation) return warning("fix-value", message, place.location, [...notes, mitigation]);
  return (reach.length > 0 ? error : warning)("fix-value", message, place.location, notes);
}

async function placeholderNotes(
  reader: Reader,
  { job, language, name, occurrence }: PlaceholderJob,
): Promise<string[]> {
  const pattern = placeholderPattern(`(?:${FIX_LANGUAGE[language].placeholder}|xccdf-var)`);
  const places = [];
  for (const implementation of job.implementations) {
    const [source] = (await candidatesOf(reader, job, implementation, [language]))(language);
    for (const match of source?.text.matchAll(pattern) ?? [])
      if (source && match[1] === name) places.push({ source, offset: match.index });
  }
  const found = places[occurrence] ?? places[0];
  if (!found) return ["it is pasted into the condition of one of the rule's platforms"];
  const { location, notes } = found.source.placeOf(found.offset);
  return [`it is pasted as it is at ${formatLocation(location)}`, ...notes];
}
