import { UsageError } from "../../base/diagnostics/diagnostic.ts";
import { shortId } from "../../model/ids.ts";
import type {
  Profile,
  ProfileSettings,
  Rule,
  Stream,
  Tailoring,
  Value,
  ValueSetting,
} from "../stream/model.ts";
import { inOldNamespace, type NamespaceChange, namespaceChangeOf } from "../stream/namespace.ts";
import { selectedRules, settingsOf } from "../stream/settings.ts";
import { type Lineage, traceRules } from "./lineage.ts";
import type { DeclaredSuccessors, ProductRelease } from "./product-release.ts";
import { Systems } from "./systems.ts";

/** The effect of a profile on one side. */
export interface ProfileOutcome {
  readonly settings: ProfileSettings;
  /** The ids of the rules that run. */
  readonly running: ReadonlySet<string>;
}

/** A profile that can be scanned with on both sides. */
export interface ProfileScan {
  readonly name: string;
  readonly before: ProfileOutcome;
  readonly after: ProfileOutcome;
  /** What the tailoring itself says, if the profile is a tailored one. */
  readonly tailoringSettings?: ProfileSettings;
}

/** Two sides, and what is used of the old one: everything, or what one tailoring depends on. */
export interface ReleaseComparison {
  readonly before: Stream;
  /** After a change of namespace, its ids are put in the old one, so that the two sides pair by short name. */
  readonly after: Stream;
  readonly namespaceChange?: NamespaceChange;
  readonly successors: DeclaredSuccessors;
  readonly systems: Systems;
  /** For every rule of the old side, by its id. `rules` has only those that are used. */
  readonly lineages: ReadonlyMap<string, Lineage>;
  readonly tailored: boolean;
  readonly scans: readonly ProfileScan[];
  readonly profiles: readonly Profile[];
  readonly rules: readonly Lineage[];
  readonly values: readonly Value[];
  usesSelector(value: Value, selector: string): boolean;
}

type UsedContent = Pick<ReleaseComparison, "scans" | "profiles" | "rules" | "values" | "usesSelector">;

export function comparisonOf(
  old: ProductRelease,
  next: ProductRelease,
  tailoring?: Tailoring,
): ReleaseComparison {
  const before = old.stream;
  const namespaceChange = namespaceChangeOf(before, next.stream);
  const after = namespaceChange ? inOldNamespace(next.stream, namespaceChange) : next.stream;
  const systems = new Systems(old);
  const lineages = traceRules(old, { ...next, stream: after }, systems);
  const rules = [...lineages.values()];
  const use = tailoring ? tailoredUse(before, after, rules, tailoring) : everyUse(before, after, rules);
  return {
    before,
    after,
    namespaceChange,
    successors: next.successors ?? {},
    systems,
    lineages,
    tailored: !!tailoring,
    ...use,
  };
}

/** The ids of the values that a rule's checks and fixes read. */
export function variablesOf({ checks, fixes }: Rule): string[] {
  return [
    ...[...checks.values()].flat().flatMap(({ exports }) => exports.map(({ valueId }) => valueId)),
    ...[...fixes.values()].flat().flatMap(({ variables }) => variables),
  ];
}

function outcomeOf(stream: Stream, settings: ProfileSettings): ProfileOutcome {
  return { settings, running: selectedRules(stream, settings) };
}

function everyUse(before: Stream, after: Stream, rules: readonly Lineage[]): UsedContent {
  const profiles = [...before.profiles.values()];
  const scans = profiles.flatMap((profile) => {
    const next = after.profiles.get(profile.id);
    return next
      ? { name: profile.name, before: outcomeOf(before, profile), after: outcomeOf(after, next) }
      : [];
  });
  return { scans, profiles, rules, values: [...before.values.values()], usesSelector: () => true };
}

function tailoredUse(
  before: Stream,
  after: Stream,
  rules: readonly Lineage[],
  tailoring: Tailoring,
): UsedContent {
  if (tailoring.profiles.length === 0) throw new UsageError(`${tailoring.file} has no profile`);
  const profiles = new Set<Profile>();
  for (const { id, extends: base } of tailoring.profiles) {
    if (!base || tailoring.profiles.some((other) => other.id === base.value && other.id !== id)) continue;
    const profile = before.profiles.get(base.value);
    if (!profile)
      throw new UsageError(`${tailoring.file} extends ${base.value}, which ${before.file} does not have`, [
        "give the release that the tailoring was written for as the old side",
      ]);
    profiles.add(profile);
  }
  const scans = tailoring.profiles.map((profile) => ({
    name: shortId("profile", profile.id),
    before: outcomeOf(before, settingsOf(profile, tailoring, before)),
    after: outcomeOf(after, settingsOf(profile, tailoring, after)),
    tailoringSettings: settingsOf(profile, tailoring, { ...before, profiles: new Map() }),
  }));
  const stillRuns = ({ heirs }: Lineage, { after }: ProfileScan): boolean =>
    heirs.length === 0 || heirs.some(({ id }) => after.running.has(id));
  const settingsFor = ({ id, clusterId = id }: Value): ValueSetting[] =>
    scans.flatMap(
      ({ tailoringSettings }) =>
        tailoringSettings.values.get(id) ?? tailoringSettings.values.get(clusterId) ?? [],
    );
  return {
    // If a base profile is gone, the tailoring cannot be used at all, and `profile-removed` reports that.
    scans: [...profiles].every(({ id }) => after.profiles.has(id)) ? scans : [],
    profiles: [...profiles],
    rules: rules.filter((one) =>
      scans.some((scan) => scan.before.running.has(one.rule.id) && stillRuns(one, scan)),
    ),
    values: [...before.values.values()].filter((value) => settingsFor(value).length > 0),
    usesSelector: (value, selector) => settingsFor(value).some((setting) => setting.selector === selector),
  };
}
