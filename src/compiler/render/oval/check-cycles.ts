import type { OvalEntity } from "../../../model/benchmark.ts";
import { ovalName } from "../../../model/ids.ts";
import type { OvalIndex } from "./entity-index.ts";
import type { Finding, OvalDocument } from "./findings.ts";

/** A long circle is shown by its start. */
const MAX_SHOWN = 8;

/** Only definitions name tests, and nothing that a test needs can name a definition. So no test is in a circle. */
const isTest = (id: string): boolean => id.endsWith(":tst:1");

/** Entities that need themselves. The scanner gives up on such a definition, and crashes on any other such entity. */
export function checkCycles({ index, entities }: OvalDocument): Finding[] {
  const findings: Finding[] = [];
  const isOnPath = new Map<OvalEntity, boolean>();
  // A loop with a stack of its own, as a chain of entities may be longer than the call stack allows.
  const path: { readonly entity: OvalEntity; next: number }[] = [];
  const enter = (entity: OvalEntity): void => {
    isOnPath.set(entity, true);
    path.push({ entity, next: 0 });
  };
  for (const root of entities) {
    if (root.refs.length > 0 && !isTest(root.id) && !isOnPath.has(root)) enter(root);
    for (let step = path.at(-1); step; step = path.at(-1)) {
      const ref = step.entity.refs[step.next++];
      if (ref === undefined) {
        isOnPath.set(step.entity, false);
        path.pop();
        continue;
      }
      const target = isTest(ref) ? undefined : index.get(ref);
      if (!target || target.refs.length === 0) continue;
      const state = isOnPath.get(target);
      if (state === undefined) enter(target);
      else if (state) {
        const between = path.slice(
          path.findIndex(({ entity }) => entity === target),
          -1,
        );
        findings.push(
          circle(
            index,
            step.entity,
            between.map(({ entity }) => entity),
          ),
        );
      }
    }
  }
  return findings;
}

function circle(index: OvalIndex, entity: OvalEntity, others: readonly OvalEntity[]): Finding {
  const names = [entity, ...others, entity].map(({ id }) => ovalName(id));
  const shown = names.length > MAX_SHOWN ? [...names.slice(0, MAX_SHOWN - 1), "...", names[0]] : names;
  return {
    entity,
    severity: "error",
    code: "oval-cycle",
    message: `"${names[0]}" needs itself: ${shown.join(" -> ")}`,
    where: () => index.placeOf(entity.id, names[1]),
    others: others
      .slice(0, MAX_SHOWN)
      .map(({ id }, at) => [
        `"${names[at + 1]}" names "${names[at + 2]}"`,
        () => index.placeOf(id, names[at + 2]),
      ]),
  };
}
