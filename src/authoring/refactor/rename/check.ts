import { ContentError } from "../../../base/diagnostics/diagnostic.ts";
import type { Session } from "../../../compiler/cache/session.ts";
import { candidatesOf } from "../../../compiler/render/rule.ts";
import { ovalName } from "../../../model/ids.ts";
import { blocksAt, blocksOf } from "../../../syntax/edit/blocks.ts";
import type { Tree } from "../../../tree/tree.ts";
import type { FoundRule } from "../../inspect/find-rule.ts";
import type { Draft } from "../draft.ts";
import type { RuleFolder } from "./folder.ts";
import { implementationsOf, sessionsFor } from "./implementations.ts";
import { type Meaning, meaningOf } from "./meaning.ts";

/**
 * Renders a rule and its copies for every product, and refuses unless they check and fix alike: templates derive
 * paths and keys from the id. The first of `rules` is the original, and those in `together` will be in
 * one build. Returns the OVAL names that only the original has.
 */
export async function checkSameMeaning(
  tree: Tree,
  draft: Draft,
  found: FoundRule,
  [original, ...copies]: readonly [RuleFolder, ...RuleFolder[]],
  together: readonly RuleFolder[],
): Promise<Set<string>> {
  const lost = new Set<string>();
  const refuse = (message: string, notes: readonly string[]): never =>
    draft.refuse(
      original.file,
      blocksAt(blocksOf(draft.text(original.file)), "template")[0]?.start ?? 0,
      message,
      notes,
    );

  await tree.withOverlay(draft.overlay(), async (edited) => {
    for (const session of sessionsFor(edited, found)) {
      const product = session.product("id");
      const rendered = new Map<RuleFolder, Meaning[]>();
      for (const folder of [original, ...copies]) rendered.set(folder, await meaningsOf(session, folder));
      const before = rendered.get(original) ?? [];
      for (const copy of copies) {
        const difference = firstDifference(before, rendered.get(copy) ?? []);
        if (difference) {
          const { what, was, is } = difference;
          refuse(`the ${what} for ${product} depends on the rule's id, and would change under "${copy.id}"`, [
            `now: ${was}`,
            `then: ${is}`,
            "write that name out in the rule's own files or template parameters, and try again",
          ]);
        }
      }
      const entitiesOf = (folder?: RuleFolder): Meaning["entities"] =>
        ((folder && rendered.get(folder)) ?? []).flatMap(({ entities }) => entities);
      const kept = new Map(entitiesOf(together[0]).map(({ id, xml }) => [id, xml]));
      for (const { id } of entitiesOf(original)) if (!kept.has(id)) lost.add(ovalName(id));
      const clash = entitiesOf(together[1]).find(
        ({ id, xml, externalType }) => !externalType && (kept.get(id) ?? xml) !== xml,
      );
      if (clash)
        refuse(`both rules would define "${ovalName(clash.id)}" for ${product}, in different ways`, [
          "make that OVAL id depend on rule_id, or split without --copy",
        ]);
    }
  });
  return lost;
}

/** One for the rule, or one for each of its variants. */
async function meaningsOf(session: Session, folder: RuleFolder): Promise<Meaning[]> {
  const languages = [...session.product("fixLanguages"), "oval", "sce-bash"] as const;
  const meanings: Meaning[] = [];
  for (const { rule, job, ...implementation } of await implementationsOf(session, folder))
    meanings.push(meaningOf(session, rule, job, await candidatesOf(session, job, implementation, languages)));
  // A hook that could not be run may well use the id. Without its template, both sides would only seem alike.
  const noPython = session.diagnostics.find(({ code }) => code === "python");
  if (noPython) throw new ContentError(noPython);
  return meanings;
}

function firstDifference(
  before: readonly Meaning[],
  after: readonly Meaning[],
): { what: string; was: string; is: string } | undefined {
  for (let index = 0; index < Math.max(before.length, after.length); index++) {
    const [was, is] = [before[index]?.texts, after[index]?.texts];
    for (const what of new Set([...(was?.keys() ?? []), ...(is?.keys() ?? [])])) {
      const [old = [], current = []] = [was, is].map((texts) => texts?.get(what)?.split("\n"));
      const at = [...old, ""].findIndex((_, line) => old[line] !== current[line]);
      if (at >= 0) return { what, was: old[at]?.trim() ?? "nothing", is: current[at]?.trim() ?? "nothing" };
    }
  }
  return undefined;
}
