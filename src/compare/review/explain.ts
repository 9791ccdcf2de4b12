import { isDeepStrictEqual } from "node:util";
import type { BuildInMemory } from "../../compiler/build/in-memory.ts";
import type { CachedRun } from "../../compiler/cache/cache.ts";
import { atomsOf } from "../../model/applicability/expression.ts";
import { foldersOfRule } from "../../model/content.ts";
import { sourceIdOf } from "../../model/resolved.ts";
import { causeAt, causesMentioning, causesOfRuns, distinctCauses, type PropertyEdits } from "./causes.ts";
import type { ItemChanges } from "./changes.ts";
import type { FileEdit } from "./edits.ts";
import type { Cause, FieldChange, ItemChange, ProfileChange, RuleChange } from "./result.ts";
import { RunIndex } from "./run-index.ts";
import type { Sides } from "./sides.ts";
import { editedEntities } from "./skeleton.ts";

/** The units whose files choose rules, or give them references. */
const SELECTING_UNITS = ["profile", "policy", "stig"];
const PRODUCT_UNITS = ["properties", "tree-summary"];

/** Gives the changes of one product their causes. */
export class Explainer {
  readonly properties: PropertyEdits;
  readonly #sides: Sides;
  readonly #indexes: readonly RunIndex[];
  /** The edited files that the product has read. */
  readonly #edits: readonly FileEdit[];
  readonly #selectingEdits: readonly FileEdit[];

  constructor(sides: Sides, before: BuildInMemory, after: BuildInMemory) {
    const [was, is] = [before.benchmark, after.benchmark];
    const editedOval = new Set([
      ...editedEntities(was.oval, is.oval),
      ...editedEntities(was.cpeOval, is.cpeOval),
    ]);
    this.#sides = sides;
    this.#indexes = [before, after].map((build) => new RunIndex(build, editedOval));
    this.#edits = this.#editsReadBy([before, after].flatMap(({ cache }) => [...cache.used.values()]));
    this.#selectingEdits = this.#editsReadBy(this.#runs((index) => index.named(...SELECTING_UNITS)));

    const [old, current] = [was.product, is.product];
    const names = Object.keys({ ...old.properties, ...current.properties }).filter(
      (name) => !isDeepStrictEqual(old.properties[name], current.properties[name]),
    );
    const ofOthers = [before, after]
      .flatMap(({ resolution }) => resolution.sources.summary.products.flatMap(({ files }) => files))
      .filter((file) => ![...old.files, ...current.files].includes(file));
    const edits = this.#editsReadBy(this.#runs((index) => index.named(...PRODUCT_UNITS)));
    this.properties = { names: new Set(names), edits: edits.filter(({ file }) => !ofOthers.includes(file)) };
  }

  explain(changes: ItemChanges): ItemChanges {
    const rules = changes.rules.map((rule) => ({ ...rule, causes: this.#ofRule(rule) }));
    const plain = (unit: string) => (item: ItemChange) => ({
      ...item,
      causes: this.#ofItem(unit, item, rules),
    });
    return {
      ...changes,
      rules,
      profiles: changes.profiles.map((profile) => ({ ...profile, causes: this.#ofProfile(profile, rules) })),
      variables: changes.variables.map(plain("variable")),
      groups: changes.groups.map(plain("group")),
      benchmark: changes.benchmark.map((change) => ({ ...change, causes: this.#ofBenchmark(change) })),
    };
  }

  #ofRule(change: RuleChange): Cause[] {
    const { id, state, fields } = change;
    const sides = this.#indexes.flatMap(({ rules }) => rules.get(id) ?? []);
    const ownFolders = sides.flatMap(foldersOfRule);
    const mentions = sides.flatMap((rule) => causesMentioning(this.#selectingEdits, sourceIdOf(rule)));
    const ofUnits = this.#ofRuns((index) => index.ofRule(change));
    const has = (...some: string[]): boolean => some.some((field) => fields.includes(field));
    // What a rule reads does not bring it into the stream, or take it out.
    const causes =
      state === "changed"
        ? [
            ...ofUnits,
            ...(has("references") ? mentions : []),
            ...(has("platform", "bash-guard") || ofUnits.length === 0 ? this.#ofPlacement(id) : []),
          ]
        : [...mentions, ...distinctCauses(ofUnits, ownFolders).filter(({ own }) => own)];
    return distinctCauses(causes.length > 0 ? causes : this.#guess(id), ownFolders);
  }

  #ofPlacement(id: string): Cause[] {
    const atoms = this.#indexes
      .flatMap(({ rules }) => rules.get(id) ?? [])
      .flatMap(({ applicability, inherited }) => [...applicability, ...inherited.flat()])
      .flatMap(({ expression }) => atomsOf(expression));
    return this.#ofRuns((index) => [...index.around(id), ...index.ofPlatforms(atoms)]);
  }

  #ofBenchmark({ field }: FieldChange): Cause[] {
    const ofChecks = field === "platform" ? this.#ofRuns((index) => index.ofDictionary()) : [];
    return distinctCauses(
      ofChecks.length > 0 ? ofChecks : this.properties.edits.map((edit) => causeAt(edit)),
    );
  }

  #ofProfile({ id, added, removed }: ProfileChange, rules: readonly RuleChange[]): Cause[] {
    const own = this.#ofRuns((index) => index.ofProfile(id));
    const ofRules = rules
      .filter((rule) => added.includes(rule.id) || removed.includes(rule.id))
      .flatMap(({ causes }) => causes);
    return distinctCauses(own.length > 0 ? own : ofRules);
  }

  /** A variable comes and goes with the rules that read it. */
  #ofItem(unit: string, { id }: ItemChange, rules: readonly RuleChange[]): Cause[] {
    const own = this.#ofRuns((index) => index.named(`${unit} ${id}`));
    if (unit === "group") own.push(...this.#ofRuns((index) => index.ofPlatforms(index.atomsOfGroup(id))));
    const mentions = own.length > 0 ? own : causesMentioning(this.#edits, id);
    const ofRules = (): Cause[] =>
      rules.filter(({ state }) => state !== "changed").flatMap(({ causes }) => causes);
    return distinctCauses(mentions.length > 0 ? mentions : ofRules());
  }

  /** For a change that linking has made: the edits that name the rule, or failing that those that choose rules. */
  #guess(id: string): Cause[] {
    const mentions = causesMentioning(this.#edits, id);
    if (mentions.length > 0) return mentions;
    const likely = [...this.#selectingEdits, ...this.properties.edits];
    return (likely.length > 0 ? likely : this.#edits).map((edit) => causeAt(edit));
  }

  #runs(choose: (index: RunIndex) => CachedRun[]): CachedRun[] {
    return this.#indexes.flatMap(choose);
  }

  #ofRuns(choose: (index: RunIndex) => CachedRun[]): Cause[] {
    return causesOfRuns(this.#sides, this.#runs(choose), this.properties);
  }

  #editsReadBy(runs: readonly CachedRun[]): FileEdit[] {
    const reads = runs.flatMap(({ dependencies }) =>
      dependencies.filter(({ read }) => read.startsWith("file:")),
    );
    return this.#sides.edits.among(reads.map(({ read }) => read.slice("file:".length)));
  }
}
