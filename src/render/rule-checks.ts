import type { Session } from "../load/session.ts";
import { ovalId, ovalName } from "../model/ids.ts";
import { indexParts, type NamedParts } from "./checks.ts";
import type { OvalIndex, OvalPart } from "./oval-index.ts";
import { candidatesOf, chooseOval, renderRuleUnit, type RuleJob, type RuleRendering } from "./rule.ts";

const NOTHING: RuleRendering = { oval: [], fixes: [] };

/**
 * Renders the wanted rules, and of the others those whose OVAL is needed: a check may extend the definition
 * of a rule that no profile selects.
 */
export async function renderRules(
  session: Session,
  jobs: ReadonlyMap<string, () => RuleJob>,
  wanted: readonly string[],
  shared: readonly NamedParts[],
): Promise<{ renderings: ReadonlyMap<string, RuleRendering>; index: OvalIndex }> {
  const renderings = new Map<string, RuleRendering>();
  const isPending = (id: string): boolean => jobs.has(id) && !renderings.has(id);
  const render = async (ids: readonly string[]): Promise<NamedParts> => {
    const batch = [...new Set(ids)].flatMap((id) => (isPending(id) ? (jobs.get(id)?.() ?? []) : []));
    const parts = batch.map(async (job) => {
      const rendering = (await session.run(renderRuleUnit, job)) ?? NOTHING;
      renderings.set(job.id, rendering);
      return [job.id, partOf(job, rendering)] as const;
    });
    return new Map(await Promise.all(parts));
  };

  // A rule's check hides a shared one of the same name, whether or not the rule is wanted.
  const first = await render([...wanted, ...shared.flatMap((parts) => [...parts.keys()])]);
  const index = await indexParts(session, [first, ...shared]);
  for (;;) {
    const missing = index.missing(wanted.map((id) => ovalId("def", id)));
    const namesakes = missing.map(ovalName).filter(isPending);
    const next =
      missing.length === 0 || namesakes.length > 0 ? namesakes : [...jobs.keys()].filter(isPending);
    if (next.length === 0) return { renderings, index };
    await index.add((await render(next)).values());
  }
}

function partOf(job: RuleJob, { oval }: RuleRendering): OvalPart {
  return {
    entities: oval,
    source: async (reader) => chooseOval(reader, job, await candidatesOf(reader, job, ["oval"]))?.source,
  };
}
