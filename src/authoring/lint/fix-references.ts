import { hasErrors } from "../../base/diagnostics/diagnostic.ts";
import { Session } from "../../compiler/cache/session.ts";
import { productFunctions } from "../../compiler/load/product-names.ts";
import { ruleUnit } from "../../compiler/load/rule.ts";
import { type Resolution, resolveProduct } from "../../compiler/resolve/product.ts";
import { referenceResolver } from "../../compiler/resolve/references.ts";
import type { Rule } from "../../model/content.ts";
import { blocksOf } from "../../syntax/edit/blocks.ts";
import { removeMember } from "../../syntax/edit/collections.ts";
import { hasTags } from "../../syntax/jinja/tags.ts";
import { Reader, type Scope } from "../../tree/reader.ts";
import { Tree } from "../../tree/tree.ts";
import type { Draft } from "../refactor/draft.ts";
import { redundantReferences } from "./checks/references.ts";
import { entriesUnder, productsWith, type Survey, type SurveyedRule } from "./survey.ts";

/** Loads a rule from a tree for one product, and gives it as text that can be compared. */
type RuleSnapshotter = (tree: Tree, rule: SurveyedRule) => Promise<string>;

/** Removes a key only after loading the rule without it for every product that has the rule. */
export async function removeRedundantReferences(
  draft: Draft,
  survey: Survey,
  linted: readonly string[],
  mayEdit: (file: string) => boolean,
): Promise<void> {
  const functions = productFunctions(survey.products);
  const snapshotters = new Map<string, RuleSnapshotter>();
  const resolve = async (id: string): Promise<Resolution> => {
    const resolution = await resolveProduct(survey.tree, id);
    resolution.session.throwErrors();
    snapshotters.set(id, snapshotterWithControls(resolution));
    return resolution;
  };
  const isHarmless = async (rule: SurveyedRule, file: string, text: string): Promise<boolean> => {
    const edited = new Tree(draft.root, {
      overlay: new Map([[file, Buffer.from(text)]]),
      python: false,
    });
    for (const product of productsWith(survey, rule)) {
      const { id } = product;
      // If the product loads the same rule, controls add the same references to it, so it need not be resolved.
      const load = snapshotter({ tree: survey.tree, product, functions }, ({ references }) => references);
      if ((await load(edited, rule)) === (await load(survey.tree, rule))) continue;
      if (!snapshotters.has(id)) await resolve(id);
      const snapshot = snapshotters.get(id);
      if (!snapshot || (await snapshot(edited, rule)) !== (await snapshot(survey.tree, rule))) return false;
    }
    return true;
  };

  const candidates = new Map<string, { rule: SurveyedRule; file: string; key: string; start: number }>();
  for (const id of linted) {
    for (const { rule, source, entry } of redundantReferences(survey, await resolve(id))) {
      const { file } = source;
      candidates.set(`${file} ${entry.start}`, { rule, file, key: entry.key, start: entry.start });
    }
  }
  // From the end, so that the offsets still to be used stay right.
  for (const { rule, file, key, start } of [...candidates.values()].sort((a, b) => b.start - a.start)) {
    const text = mayEdit(file) ? withoutEntry(file, draft.text(file), start) : undefined;
    if (text !== undefined && (await isHarmless(rule, file, text))) draft.write(file, text);
    else draft.note(`Kept ${key} in ${file}: removing it could change an output or lose a comment.`);
  }
}

/** The text less one entry, and less `references` if that was its last. Comments and Jinja are never removed. */
function withoutEntry(file: string, text: string, start: number): string | undefined {
  const entries = entriesUnder({ texts: [{ file, text, blocks: blocksOf(text) }] }, "references");
  const { mapping, entry } = entries.find((found) => found.entry.start === start) ?? {};
  if (!mapping || !entry) return undefined;
  const written = text.slice(entry.start, entry.end);
  if (written.includes("#") || hasTags(written)) return undefined;
  const alone =
    mapping.children.length === 1 && text.slice(mapping.start, entry.start).trim() === "references:";
  return removeMember(text, alone ? mapping : entry);
}

function snapshotterWithControls({ session: { scope }, sources, policies }: Resolution): RuleSnapshotter {
  return snapshotter(scope, referenceResolver(new Reader(scope), sources, policies));
}

function snapshotter(scope: Scope, referencesOf: (rule: Rule) => Rule["references"]): RuleSnapshotter {
  const isRule = (value: unknown): value is Rule =>
    typeof value === "object" && value !== null && "references" in value && "rationale" in value;
  return async (tree, { id, file, overrides, overlayDirs }) => {
    const trial = new Session({ ...scope, tree });
    const rule = await trial.run(ruleUnit, { id, file, overrides, overlayDirs });
    // The order of references counts, as it shows in the output. A split rule's references show only in its variants.
    return JSON.stringify([rule, hasErrors(trial.diagnostics)], (_, value: unknown) =>
      isRule(value)
        ? { ...value, references: value.polymorphism?.mode === "split" ? {} : referencesOf(value) }
        : value,
    );
  };
}
