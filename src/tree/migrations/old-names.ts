import { append } from "../../base/multimap.ts";
import {
  type Loaded,
  type Mention,
  type Origin,
  type Policy,
  type Profile,
  type Rule,
  type Variable,
  within,
} from "../../model/content.ts";
import { inChainOrder } from "../../model/migrations/chains.ts";
import { oldFormWarning } from "../../model/migrations/describe.ts";
import { migrateEntries } from "../../model/migrations/entries.ts";
import { renamesTo } from "../../model/migrations/formerly.ts";
import { isKeyKind, type Migration } from "../../model/migrations/migration.ts";
import { Renames } from "../../model/migrations/names.ts";
import { formerIdsOf } from "../index.ts";
import type { SourceFile } from "../layers.ts";
import { placeOf } from "../read/document.ts";
import type { Reader } from "../reader.ts";
import { readMigrations } from "./declared.ts";

/** The part of a product's sources that defines rules and variables, or names them. */
interface NamingSources {
  readonly rules: Loaded<Rule>;
  readonly variables: Loaded<Variable>;
  readonly profiles: Loaded<Profile>;
  readonly policies: Loaded<Policy>;
  /** The ids of the rules of all the tree's benchmarks. */
  readonly treeRules: ReadonlySet<string>;
}

/**
 * The sources as though they named every rule, variable and selector as it is called today, with a warning
 * wherever they do not. `otherRules` are those of the tree's other benchmarks, which a policy may name.
 */
export function withCurrentNames<Sources extends NamingSources>(
  reader: Reader,
  sources: Sources,
  otherRules: readonly SourceFile[],
): Sources & { readonly renames?: Renames } {
  const migrations = renamesInForce(reader, sources, otherRules);
  if (migrations.length === 0) return sources;
  const renames = new Renames(migrations);
  const entries = (texts: readonly string[], holder: Origin, key: string): string[] =>
    currentEntries(reader, renames, texts, (index) => within(holder, key, index));

  const currentPolicy = (policy: Policy): Policy => {
    const controls = policy.controls.map((control) => ({
      ...control,
      selections: entries(control.selections, control.origin, "rules"),
    }));
    const namedRules = migrateEntries(renames, policy.namedRules).flatMap(({ texts }) => texts);
    return { ...policy, controls, namedRules };
  };
  return {
    ...sources,
    renames,
    rules: mapLoaded(sources.rules, ruleRenamer(reader, migrations, renames)),
    variables: mapLoaded(sources.variables, (variable) => withOldSelectors(variable, migrations, renames)),
    policies: mapLoaded(sources.policies, currentPolicy),
    profiles: mapLoaded(sources.profiles, (profile) => ({
      ...profile,
      selections: entries(profile.selections, profile.origin, "selections"),
    })),
  };
}

function mapLoaded<T>({ byId, broken }: Loaded<T>, change: (item: T) => T): Loaded<T> {
  return { byId: new Map([...byId].map(([id, item]) => [id, change(item)])), broken };
}

/** The renames that apply. An id that a current rule, variable or selector has is never treated as a former name. */
function renamesInForce(
  reader: Reader,
  sources: NamingSources,
  otherRules: readonly SourceFile[],
): Migration[] {
  const { rules, variables, policies, treeRules } = sources;
  const namesUnknownRule = [...policies.byId.values()].some(({ namedRules }) =>
    namedRules.some((name) => !treeRules.has(name.replace(/^!/, ""))),
  );
  const all: Migration[] = [
    ...inChainOrder(readMigrations(reader).filter(({ kind }) => !isKeyKind(kind))),
    ...[...rules.byId.values()].flatMap(({ id, formerly = [] }) => renamesTo(id, formerly)),
    // Reading the files of other benchmarks is worth it only if a policy needs their former ids.
    ...(namesUnknownRule ? otherRules.flatMap((rule) => renamesTo(rule.id, formerIdsOf(reader, rule))) : []),
  ];
  const unchecked = new Renames(all);
  const isFormerName = ({ kind, from, of = "" }: Migration): boolean => {
    if (kind !== "selector") return !(kind === "rule" ? treeRules : variables.byId).has(from);
    return !variables.byId.get(unchecked.variable(of))?.options.some(({ selector }) => selector === from);
  };
  const ofVariants = (migration: Migration): Migration[] =>
    unchecked.rules(migration.to).flatMap((id) => {
      const { mode, variants = [] } = rules.byId.get(id)?.polymorphism ?? {};
      if (migration.kind !== "rule" || mode !== "split") return [];
      return variants.map(({ name, rule }) => ({
        ...migration,
        from: `${migration.from}_${name}`,
        to: rule.id,
      }));
    });
  return all
    .filter(isFormerName)
    .flatMap((migration) => [migration, ...ofVariants(migration).filter(isFormerName)]);
}

/**
 * The entries with current names. Each keeps its index, as diagnostics find its line by that, so if a rule has
 * several successors, all but the first go at the end.
 */
function currentEntries(
  reader: Reader,
  renames: Renames,
  texts: readonly string[],
  originAt: (index: number) => Origin,
): string[] {
  const entries = migrateEntries(renames, texts);
  entries.forEach(({ steps }, index) => {
    for (const step of steps) {
      const { location } = placeOf(reader, originAt(index), "value", step.from);
      const overrides = entries.some(({ losesTo }) => losesTo === index);
      reader.report(oldFormWarning(step, location, { overrides }));
    }
  });
  const winners = entries.map((entry, index) => (entries[entry.losesTo ?? index] ?? entry).texts);
  return [
    ...winners.flatMap((successors) => successors.slice(0, 1)),
    ...winners.flatMap((successors) => successors.slice(1)),
  ];
}

function ruleRenamer(
  reader: Reader,
  migrations: readonly Migration[],
  renames: Renames,
): (rule: Rule) => Rule {
  const declared = new Map<string, Migration[]>();
  for (const migration of migrations.filter(({ kind, version }) => kind === "rule" && version))
    for (const id of renames.rules(migration.to)) append(declared, id, migration);

  const links = (mentions: readonly Mention[]): Mention[] =>
    mentions
      .flatMap(({ text, origin }) =>
        currentEntries(reader, renames, [text], () => origin).map((id) => ({ text: id, origin })),
      )
      .filter(({ text }, index, all) => all.findIndex((other) => other.text === text) === index);
  return (rule) => {
    const steps = declared.get(rule.id) ?? [];
    const idsOf = (isLast: boolean): string[] =>
      steps.filter(({ to }) => (to === rule.id) === isLast).map(({ from }) => from);
    const formerly = [...new Set([...idsOf(false), ...(rule.formerly ?? []), ...idsOf(true)])];
    const current = (each: Rule): Rule => ({
      ...each,
      formerly,
      requires: links(each.requires),
      conflicts: links(each.conflicts),
    });
    const { polymorphism } = rule;
    if (!polymorphism) return current(rule);
    const variants = polymorphism.variants.map((variant) => ({ ...variant, rule: current(variant.rule) }));
    return { ...current(rule), polymorphism: { ...polymorphism, variants } };
  };
}

/** A tailoring may still choose an old selector, so the data stream goes on offering it. */
function withOldSelectors(variable: Variable, migrations: readonly Migration[], renames: Renames): Variable {
  const aliases = migrations.flatMap(({ kind, of = "", from }) => {
    if (kind !== "selector" || renames.variable(of) !== variable.id) return [];
    const option = variable.options.find(({ selector }) => selector === renames.selector(of, from));
    return option ? [{ selector: from, value: option.value }] : [];
  });
  return { ...variable, options: [...variable.options, ...aliases] };
}
