import { levelWithAncestors } from "../../../compiler/resolve/controls.ts";
import type { Selection } from "../../../model/resolved.ts";
import type { DeclaredSuccessors } from "../product-release.ts";
import { about, missingFrom, type Surfaces, type TreeCheck } from "./check.ts";
import type { PolicySurface } from "./surface.ts";

function* keptPolicies({
  before,
  after,
}: Surfaces): Iterable<{ policy: string; old: PolicySurface; current: PolicySurface }> {
  for (const [policy, old] of before.policies) {
    const current = after.policies.get(policy);
    if (current) yield { policy, old, current };
  }
}

export const selectPolicy: TreeCheck = {
  id: "select-policy",
  purpose: "A policy is gone, so no profile can select from it.",
  *run({ before: { policies: old }, after: { policies: current } }) {
    for (const id of missingFrom(current.keys(), old.keys())) yield about("policy", id).breaks("was removed");
    for (const id of missingFrom(old.keys(), current.keys())) yield about("policy", id).differs("was added");
  },
};

export const selectControl: TreeCheck = {
  id: "select-control",
  purpose: "A control is gone, so `policy:control` fails. A change in what it selects does not break.",
  *run(surfaces) {
    const texts = (control: Selection): string[] => selectionTexts(control, surfaces.successors);
    for (const { policy, old, current } of keptPolicies(surfaces)) {
      for (const [id, control] of old.controls) {
        const { breaks, differs } = about("control", `${policy}:${id}`);
        const next = current.controls.get(id);
        const change = next && changeOf(texts(control), texts(next), "selects");
        if (!next) yield breaks("was removed");
        else if (change) yield differs(change);
      }
      for (const id of missingFrom(old.controls.keys(), current.controls.keys()))
        yield about("control", `${policy}:${id}`).differs("was added");
    }
  },
};

export const selectLevel: TreeCheck = {
  id: "select-level",
  purpose: "A level is gone, so `policy:all:level` fails. A change in its controls does not break.",
  *run(surfaces) {
    for (const { policy, old, current } of keptPolicies(surfaces)) {
      const [oldIds = [], ids = []] = [old, current].map(({ levels }) => levels.map(({ id }) => id));
      for (const id of oldIds) {
        const { breaks, differs } = about("level", `${policy}:all:${id}`);
        const change = changeOf(controlsAt(old, id), controlsAt(current, id), "holds");
        if (!ids.includes(id)) yield breaks("was removed");
        else if (change) yield differs(change);
      }
      for (const id of missingFrom(oldIds, ids))
        yield about("level", `${policy}:all:${id}`).differs("was added");
    }
  },
};

/** What a control selects, under the new side's names, so that a rename or a split does not count as a change. */
function selectionTexts(
  { rules, variables, refinements }: Selection,
  successors: DeclaredSuccessors,
): string[] {
  const heirs = (id: string): readonly string[] => successors.rule?.get(id) ?? [id];
  const refined = [...refinements].flatMap(([rule, attributes]) =>
    heirs(rule).flatMap((id) => Object.entries(attributes).map(([key, value]) => `${id}.${key}=${value}`)),
  );
  const values = [...variables].map(([old, selector]) => {
    const id = successors.variable?.get(old)?.[0] ?? old;
    const [renamed] = [old, id].flatMap((name) => successors.selector?.get(`${name}=${selector}`) ?? []);
    return `${id}=${renamed ?? selector}`;
  });
  return [...[...rules].flatMap(heirs), ...values, ...refined];
}

function controlsAt(policy: PolicySurface, level: string): string[] {
  const reached = levelWithAncestors(policy, level);
  return [...policy.controls]
    .filter(([, { levels }]) => levels.some((id) => reached.has(id)))
    .map(([id]) => id);
}

function changeOf(old: readonly string[], current: readonly string[], verb: string): string {
  const [gained, lost] = [missingFrom(old, current), missingFrom(current, old)];
  return [
    ...(gained.length > 0 ? [`now ${verb} ${gained.join(", ")}`] : []),
    ...(lost.length > 0 ? [`no longer ${verb} ${lost.join(", ")}`] : []),
  ].join(", and ");
}
