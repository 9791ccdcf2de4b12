import { append } from "../../base/multimap.ts";
import type { BuildInMemory } from "../../compiler/build/in-memory.ts";
import type { CachedRun } from "../../compiler/cache/cache.ts";
import type { RuleRendering } from "../../compiler/render/rule.ts";
import { atomsOf, expressionId, type Atom } from "../../model/applicability/expression.ts";
import type { OvalEntity } from "../../model/benchmark.ts";
import { closureOf, finderOf, type BuiltRule } from "../../model/benchmark.ts";
import { ovalId } from "../../model/ids.ts";
import { groupsIn, rulesIn, sourceIdOf } from "../../model/resolved.ts";
import type { RuleChange } from "./result.ts";

/** The runs of one build, by what they have made. */
export class RunIndex {
  readonly build: BuildInMemory;
  /** By the unit's name, and by that name with the id of its output. */
  readonly #byName = new Map<string, CachedRun[]>();
  readonly #byOutput = new Map<unknown, CachedRun>();
  readonly #byEntity = new Map<string, CachedRun[]>();
  readonly #findEntity: (id: string) => OvalEntity | undefined;
  readonly #findPlatformEntity: (id: string) => OvalEntity | undefined;
  readonly rules: ReadonlyMap<string, BuiltRule>;

  constructor(build: BuildInMemory, editedOval: ReadonlySet<string>) {
    this.build = build;
    this.rules = new Map(rulesIn(build.benchmark).map((rule) => [rule.id, rule]));
    this.#findEntity = finderOf(build.benchmark.oval);
    this.#findPlatformEntity = finderOf(build.benchmark.cpeOval);
    for (const run of build.cache.used.values()) {
      const unit = run.key.slice(0, run.key.indexOf(" "));
      append(this.#byName, unit, run);
      append(this.#byName, `${unit} ${(run.output as { id?: string } | null)?.id}`, run);
      this.#byOutput.set(run.output, run);
      const entities =
        unit === "render-rule"
          ? (run.output as RuleRendering).oval.flat()
          : unit === "shared-check"
            ? (run.output as OvalEntity[])
            : [];
      for (const { id } of entities) if (editedOval.has(id)) append(this.#byEntity, id, run);
    }
  }

  named(...names: readonly string[]): CachedRun[] {
    return names.flatMap((name) => this.#byName.get(name) ?? []);
  }

  /** The runs that have loaded and rendered a rule, and those that have made the edited OVAL in its check. */
  ofRule({ id, fields }: RuleChange): CachedRun[] {
    const rule = this.rules.get(id);
    if (!rule) return [];
    const rendering = this.#byOutput.get(this.build.trace.rendered.get(id)?.output);
    const check = fields.includes("oval") ? closureOf([ovalId("def", id)], this.#findEntity) : [];
    const templates = this.named("template").filter(
      ({ output }) => (output as { name?: string }).name === rule.template?.name,
    );
    return [
      ...this.named(`rule ${sourceIdOf(rule)}`),
      ...(rendering ? [rendering] : []),
      ...templates,
      ...check.flatMap((entity) => this.#byEntity.get(entity.id) ?? []),
    ];
  }

  /** The runs that have made the conditions of these platforms, and the edited OVAL in their checks. */
  ofPlatforms(atoms: readonly Atom[]): CachedRun[] {
    const { platformChecks } = this.build.benchmark;
    return [
      ...this.named(
        ...atoms.flatMap((atom) => [`cpe-item ${atom.name}`, `platform-test ${expressionId(atom)}`]),
      ),
      ...this.#ofPlatformChecks(atoms.flatMap((atom) => platformChecks.get(expressionId(atom)) ?? [])),
    ];
  }

  /** The runs that have made the edited OVAL which tells whether a system is the product. */
  ofDictionary(): CachedRun[] {
    return this.#ofPlatformChecks(this.build.benchmark.dictionary.map(({ checkId }) => checkId));
  }

  atomsOfGroup(id: string): Atom[] {
    const group = groupsIn(this.build.benchmark).find((each) => each.id === id);
    return group?.applicability.flatMap(({ expression }) => atomsOf(expression)) ?? [];
  }

  #ofPlatformChecks(ids: readonly string[]): CachedRun[] {
    return closureOf(ids, this.#findPlatformEntity).flatMap(({ id }) => this.#byEntity.get(id) ?? []);
  }

  /** The runs that have loaded the groups around a rule. */
  around(id: string): CachedRun[] {
    const groups = groupsIn(this.build.benchmark).filter((group) =>
      rulesIn(group).some((rule) => rule.id === id),
    );
    return this.named(...groups.map((group) => `group ${group.id}`));
  }

  /** The runs that have loaded a profile, those that it extends, and its policies. */
  ofProfile(id: string): CachedRun[] {
    const { profiles } = this.build.resolution;
    const chain = new Set([id]);
    for (const each of chain) {
      const parent = profiles.find((profile) => profile.id === each)?.extends;
      if (parent) chain.add(parent);
    }
    const policies = profiles.find((profile) => profile.id === id)?.policyIds ?? [];
    return this.named(
      ...[...chain].map((each) => `profile ${each}`),
      ...policies.map((each) => `policy ${each}`),
    );
  }
}
