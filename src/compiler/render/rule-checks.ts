import { ovalId, ovalName } from "../../model/ids.ts";
import type { Session } from "../cache/session.ts";
import { indexParts, type NamedParts } from "./checks.ts";
import type { OvalIndex } from "./oval/entity-index.ts";
import type { RenderedRule, Renderer } from "./rule-renderers.ts";

/** A rule holds on to its expanded sources while it waits for Python or Bash. */
const RULES_AT_ONCE = 2000;

/**
 * Renders the wanted rules, and of the others those whose OVAL is needed: a check may extend the definition
 * of a rule that no profile selects.
 */
export async function renderRules(
  session: Session,
  renderers: ReadonlyMap<string, Renderer>,
  wanted: readonly string[],
  shared: readonly NamedParts[],
): Promise<{ renderings: ReadonlyMap<string, RenderedRule>; index: OvalIndex }> {
  const renderings = new Map<string, RenderedRule>();
  const isPending = (id: string): boolean => renderers.has(id) && !renderings.has(id);
  const render = async (ids: readonly string[]): Promise<NamedParts> => {
    const batch = [...new Set(ids)].filter(isPending);
    const outputs: (RenderedRule | undefined)[] = [];
    for (let start = 0; start < batch.length; start += RULES_AT_ONCE) {
      const some = batch.slice(start, start + RULES_AT_ONCE);
      outputs.push(...(await Promise.all(some.map((id) => renderers.get(id)?.()))));
    }
    for (const output of outputs) if (output) renderings.set(output.id, output);
    return new Map(outputs.flatMap((output) => output?.parts ?? []));
  };

  // A rule's check hides a shared one of the same name, whether or not the rule is wanted.
  const first = await render([...wanted, ...shared.flatMap((parts) => [...parts.keys()])]);
  const index = await indexParts(session, [first, ...shared]);
  for (;;) {
    const missing = index.missing(wanted.map((id) => ovalId("def", id)));
    const next =
      missing.length === 0 ? [] : likeliestToDefine(missing, [...renderers.keys()].filter(isPending));
    if (next.length === 0) return { renderings, index };
    await index.add((await render(next)).values());
  }
}

/**
 * The rules in which to look next for the missing OVAL ids. Any rule may define any id, but most ids are the rule's own or
 * hold it, as "foo_runtime" and "test_foo" do. Rendering all the rules is the last resort.
 */
function likeliestToDefine(missing: readonly string[], rules: readonly string[]): readonly string[] {
  const names = [...new Set(missing)].map(ovalName);
  const namesakes = names.filter((name) => rules.includes(name));
  if (namesakes.length > 0) return namesakes;
  const mentioned = rules.filter((id) => names.some((name) => name.includes(id)));
  return mentioned.length > 0 ? mentioned : rules;
}
