/** What a split into variants and a split into copies both do first: read the boundary, and see that it can be tested. */
import { ContentError, UsageError } from "../../../base/diagnostics/diagnostic.ts";
import { Session } from "../../../compiler/cache/session.ts";
import { platformTestUnit } from "../../../compiler/render/platform-test.ts";
import { testedPackages } from "../../../compiler/resolve/epochs.ts";
import { OPERATING_SYSTEM } from "../../../compiler/resolve/theory.ts";
import { atomsOf } from "../../../model/applicability/expression.ts";
import type { Tree } from "../../../tree/tree.ts";
import { type FoundRule, loadRuleInProducts, type RuleInProduct } from "../../inspect/find-rule.ts";
import type { Draft } from "../draft.ts";
import { checkSides, sidesOf } from "../sides.ts";
import { boundaryOf, sidesFor } from "./boundary.ts";
import { type EpochOptions, settleEpochs } from "./epochs.ts";
import type { Splitting } from "./splitting.ts";
import { templateCall } from "./template-call.ts";

export interface BoundaryOptions extends EpochOptions {
  readonly at: string;
  readonly names?: string;
  readonly atFor?: readonly string[];
}

export async function prepareSplit(
  tree: Tree,
  draft: Draft,
  found: FoundRule,
  options: BoundaryOptions,
  result: "variants" | "copies",
): Promise<Splitting> {
  const boundary = boundaryOf(sidesOf(options.at, options.names), options.atFor ?? [], found);
  const expressions = [boundary.sides, ...boundary.byProduct.values()].map((sides) => sides.new.platform);
  const load = (from: Tree): Promise<RuleInProduct[]> => loadRuleInProducts(from, found, expressions);
  const inProducts = await load(tree);
  if (inProducts.length === 0)
    throw new UsageError(`no product has the rule "${found.id}", as it is unfinished`);
  for (const { product, platforms } of inProducts) {
    const sides = sidesFor(boundary, product);
    checkSides(sides, platforms.items, sides === boundary.sides ? "--at" : "--at-for");
  }
  const splitting = await settleEpochs({ tree, draft, found, inProducts, boundary }, options, result, load);
  await checkVersionTests(splitting);
  return splitting;
}

/** Refuses a version that the platform's template does not take, as no product would build after the split. */
async function checkVersionTests({ draft, inProducts, boundary }: Splitting): Promise<void> {
  for (const { product, platforms, session: loaded } of inProducts) {
    const { expression, platform } = sidesFor(boundary, product).new;
    const session = new Session(loaded.scope);
    for (const atom of atomsOf(expression).filter(({ versions }) => versions.length > 0)) {
      const item = platforms.items.get(atom.name);
      const template = await templateCall(session, item?.template);
      const test = item && template && (await session.run(platformTestUnit, { atom, item, template }));
      const [tested] = testedPackages(atom, platforms.items, product);
      // dpkg reports "9.2" for "0:9.2", and Ansible's own test compares the two as text.
      if (tested?.order === "dpkg" && test?.ansible.includes('is version("0:')) {
        draft.warn(
          `On dpkg products, Ansible fixes will misjudge the version of ${tested.name}: the template "${template?.use.name}" expects an epoch in it.`,
        );
      }
    }
    const refusal = session.diagnostics.find(({ code }) => code === "template-hook");
    if (refusal) {
      const note = `${product.id} would not build with "${platform}", so nothing was written`;
      const isOwn = sidesFor(boundary, product) !== boundary.sides && platforms.items.has(OPERATING_SYSTEM);
      const advice = `--at-for also takes the release that brought a backport: '${product.id}=${OPERATING_SYSTEM}[SYSTEM]>=RELEASE'`;
      throw new ContentError({ ...refusal, notes: [...refusal.notes, note, ...(isOwn ? [advice] : [])] });
    }
    for (const { message, notes } of session.diagnostics.filter(({ code }) => code === "version-test"))
      draft.warn(`${message}: ${notes.join("; ")}.`);
  }
}
