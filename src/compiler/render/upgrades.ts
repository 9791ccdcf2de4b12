import { ContentError } from "../../base/diagnostics/diagnostic.ts";
import { conditionOf, type ConditionLanguage } from "../../model/applicability/conditions.ts";
import {
  atomsOf,
  expressionId,
  formatExpression,
  join,
  type Atom,
} from "../../model/applicability/expression.ts";
import { isVersion, satisfies } from "../../model/applicability/versions.ts";
import type { Upgrade } from "../../model/benchmark.ts";
import {
  originOfChange,
  within,
  type Component,
  type DeclaredChange,
  type Origin,
} from "../../model/content.ts";
import { sourceIdOf, type ResolvedRule } from "../../model/resolved.ts";
import { Verbatim, type YamlNode } from "../../syntax/yaml/index.ts";
import { doubleQuote } from "../../syntax/yaml/quoting.ts";
import { placeOf } from "../../tree/read/document.ts";
import { errorAt } from "../../tree/read/place.ts";
import { defineUnit } from "../cache/session.ts";
import { Platforms } from "../resolve/platforms.ts";
import type { Resolution } from "../resolve/product.ts";
import { packageAtoms, versionSchemeOf } from "../resolve/theory.ts";
import { guardTasks, parseTasks, writeTasks } from "./ansible.ts";
import { renderPlatformTests } from "./applicability.ts";
import { checkUpgradeScript, checkUpgradeTasks } from "./fix-checks/sources.ts";
import { scriptInYaml } from "./fix-checks/yaml-text.ts";

export interface UpgradeStep {
  readonly component: Component;
  readonly record: DeclaredChange;
  readonly upgrade: NonNullable<DeclaredChange["upgrade"]>;
  readonly origin: Origin;
}

/** A step for hosts, which has Bash at least. */
type HostStep = UpgradeStep & { readonly upgrade: { readonly bash: string } };

const scriptCheckUnit = defineUnit(
  "check-upgrade",
  (reader, { upgrade, origin }: Pick<HostStep, "upgrade" | "origin">) =>
    checkUpgradeScript(reader, scriptInYaml(reader, within(origin, "upgrade", "bash"), upgrade.bash)),
);

/** The `upgrade` steps of the components that have any of the rules, oldest first within each component. */
export async function renderUpgrades(
  resolution: Resolution,
  rules: readonly ResolvedRule[],
): Promise<Upgrade[]> {
  const upgrades: Upgrade[] = [];
  for (const component of resolution.sources.components) {
    const steps = stepsOf(resolution, component).filter(
      (step): step is HostStep => step.upgrade.bash !== undefined,
    );
    if (steps.length === 0) continue;
    const ruleIds = rules.filter((rule) => component.rules.includes(sourceIdOf(rule))).map(({ id }) => id);
    if (ruleIds.length === 0) continue;
    for (const step of steps) {
      const upgrade = await renderStep(resolution, step, ruleIds).catch((cause: unknown) =>
        resolution.session.absorb(cause),
      );
      if (upgrade) upgrades.push(upgrade);
    }
  }
  return upgrades;
}

/** A record for a platform expression has no place among the versions, so it comes after them. */
export function stepsOf({ sources }: Resolution, component: Component): UpgradeStep[] {
  const steps = component.changelog.flatMap((record, index): UpgradeStep[] =>
    typeof record === "string" || !record.upgrade
      ? []
      : [
          {
            component,
            record,
            upgrade: record.upgrade,
            origin: originOfChange(component, index),
          },
        ],
  );
  const scheme = versionSchemeOf({ pkgname: "" }, sources.product.properties.pkg_system);
  const reaches = (a: UpgradeStep, b: UpgradeStep): number =>
    Number(satisfies(a.record.version, { comparison: ">=", version: b.record.version }, scheme));
  return [
    ...steps.filter(({ record }) => isVersion(record.version)).sort((a, b) => reaches(a, b) - reaches(b, a)),
    ...steps.filter(({ record }) => !isVersion(record.version)),
  ];
}

async function renderStep(
  resolution: Resolution,
  step: HostStep,
  ruleIds: readonly string[],
): Promise<Upgrade> {
  const { session, sources } = resolution;
  const { component, record, upgrade } = step;
  const origin = within(step.origin, "version");
  const mention = {
    text: platformTextOf(resolution, step) ?? refuseUnknownPackage(resolution, step),
    origin,
  };
  const [platform] = new Platforms(session, sources).resolve([mention]);
  if (!platform) throw new ContentError();
  const platformTests = await renderPlatformTests({ ...resolution, platforms: [platform] });

  // A fix may run without a condition that its language lacks. This must not: it would run on every version.
  const condition = (language: ConditionLanguage): string => {
    const textOf = (atom: Atom): string => platformTests.get(expressionId(atom))?.[language].trim() ?? "";
    const untestable = atomsOf(platform.expression).find((atom) => !textOf(atom));
    if (!untestable) return conditionOf(platform.expression, language, textOf);
    const message = `the upgrade step cannot tell when to run: "${formatExpression(untestable)}" has no ${language}_conditional`;
    throw new ContentError(errorAt(placeOf(session, origin), "upgrade", message));
  };
  const name = `${component.name} ${record.version}: ${record.id}`;
  const wants = (language: ConditionLanguage): boolean => sources.product.fixLanguages.includes(language);
  const tasks = wants("ansible") ? tasksOf(resolution, step, name) : [];
  if (wants("bash") || (wants("ansible") && upgrade.ansible === undefined))
    session.diagnostics.push(
      ...((await session.run(scriptCheckUnit, { upgrade, origin: step.origin })) ?? []),
    );
  if (wants("bash")) for (const { findings } of platformTests.values()) session.diagnostics.push(...findings);
  const tags = ["upgrade", ...record.rules];
  return {
    name,
    ruleIds,
    bash: wants("bash") ? { condition: condition("bash"), script: upgrade.bash } : undefined,
    ansible: tasks.length > 0 ? writeTasks(guardTasks(tasks, [condition("ansible")]), tags) : undefined,
  };
}

/**
 * The platform on which a step is due. Only a platform's item knows a package's name and epoch on the product, so
 * there is none if no item knows a package of the component.
 */
export function platformTextOf(
  { cpeItems }: Resolution,
  { component, record }: UpgradeStep,
): string | undefined {
  const { version } = record;
  if (!isVersion(version)) return version;
  const atoms = packageAtoms(cpeItems, component.packages);
  const reached = atoms.map((atom) => ({ ...atom, versions: [{ comparison: ">=", version } as const] }));
  return reached.length > 0 ? formatExpression(join("or", reached)) : undefined;
}

function refuseUnknownPackage({ session }: Resolution, { component, origin }: UpgradeStep): never {
  const message = `the upgrade step cannot tell when to run: no platform knows a package of "${component.name}"`;
  const notes = ['add one of its packages to the "args" of the platform "package"'];
  throw new ContentError(
    errorAt(placeOf(session, within(origin, "upgrade"), "key"), "upgrade", message, notes),
  );
}

/** Without tasks of its own, a step runs its Bash, which Ansible must not take for a template. */
function tasksOf({ session }: Resolution, { upgrade, origin }: HostStep, name: string): YamlNode[] {
  if (upgrade.ansible !== undefined) {
    const source = scriptInYaml(session, within(origin, "upgrade", "ansible"), `${upgrade.ansible}\n`);
    const tasks = parseTasks(session, source);
    session.diagnostics.push(...checkUpgradeTasks(source, tasks));
    return tasks;
  }
  const shell = new Map<string, YamlNode>([
    ["cmd", new Verbatim(`!unsafe ${doubleQuote(upgrade.bash)}`)],
    ["executable", "/bin/bash"],
  ]);
  return [
    new Map<string, YamlNode>([
      ["name", `Upgrade step for ${name}`],
      ["ansible.builtin.shell", shell],
    ]),
  ];
}
