/**
 * `rule new` writes a rule's `rule.yml` and the skeletons of its scenarios. `place.ts` chooses its group and
 * components, and `template.ts` checks its template parameters. With `--control`, `edit-control.ts` lists it there, and
 * `adopt.ts` sees to the profiles that then select it.
 */
import { ContentError, UsageError } from "../../../base/diagnostics/diagnostic.ts";
import { Session } from "../../../compiler/cache/session.ts";
import { loadAllProducts } from "../../../compiler/load/sources.ts";
import { resolveProduct } from "../../../compiler/resolve/product.ts";
import { ID_PATTERN } from "../../../model/ids.ts";
import { spell } from "../../../syntax/edit/spell.ts";
import { writeInline } from "../../../syntax/xml/write.ts";
import { allRules, askIndex, successorsIn } from "../../../tree/index.ts";
import type { Tree } from "../../../tree/tree.ts";
import { hasInGuide } from "../../inspect/loaded-rule.ts";
import { pickById } from "../../inspect/pick-by-id.ts";
import { buildEditedRule } from "../build-edited-rule.ts";
import { openPools, poolOf } from "../cce-pools.ts";
import { Draft } from "../draft.ts";
import { addToList } from "../edit-yaml.ts";
import { selectRule } from "../extend/selection.ts";
import { ownComponentFile } from "../own-files.ts";
import type { Plan } from "../plan.ts";
import { adoptInProfiles, listInControls } from "./adopt.ts";
import { findControls, type FoundControl } from "./find-control.ts";
import { placeRule } from "./place.ts";
import { mayUsePolicies } from "./policy-users.ts";
import { templateLines } from "./template.ts";

export interface NewRule {
  readonly id: string;
  readonly group?: string;
  readonly component?: string;
  readonly title?: string;
  readonly description?: string;
  readonly rationale?: string;
  readonly severity: string;
  readonly template?: string;
  /** Each as `name=value`. */
  readonly var?: readonly string[];
  readonly product?: readonly string[];
  readonly profile?: string;
  /** Each as `policy:id`. */
  readonly control?: readonly string[];
  /** The rules that leave the first control. */
  readonly replaces?: readonly string[];
}

export async function planNew(tree: Tree, request: NewRule): Promise<Plan> {
  const { id, template, profile } = request;
  if (!ID_PATTERN.test(id))
    throw new UsageError(`"${id}" cannot name a rule: use letters, digits, "_", "-" and "."`);
  if (request.var && template === undefined) throw new UsageError("--var needs --template");
  if (profile !== undefined && !request.product) throw new UsageError("--profile needs --product");
  if (request.replaces && !request.control) throw new UsageError("--replaces needs --control");

  const session = new Session({ tree });
  const summary = await loadAllProducts(session);
  const rules = askIndex(tree, allRules);
  const taken = rules.find((rule) => rule.id === id);
  if (taken) throw new UsageError(`there is a rule "${id}" already`, [`it is at ${taken.file}`]);
  const named = [...new Set(request.product)].map((each) => pickById("product", each, summary.products));
  const controls: FoundControl[] = [];
  for (const name of new Set(request.control))
    controls.push(...(await findControls(tree, name, named, summary.products)));
  const policyIds = controls.map(({ policy }) => policy.id);
  const users = policyIds.length > 0 ? mayUsePolicies(tree, policyIds, summary.products) : [];
  const meant = named.length > 0 ? named : [...new Set(controls.flatMap(({ owners }) => owners))];
  const templated = template === undefined ? [] : await templateLines(session, template, request.var ?? []);

  const draft = new Draft(tree.files.root);
  const [successor = id] = askIndex(tree, successorsIn).renames.rules(id);
  if (successor !== id)
    draft.note(
      `${id} is a former id of ${successor}: profiles and tailorings that still name it now get the new rule.`,
    );
  const { parent, components } = placeRule(
    draft,
    tree,
    { products: meant.length > 0 ? meant : users, isAnyEnough: named.length === 0 },
    { ...request, controlRules: controls[0]?.control.selections ?? [] },
  );
  const dir = `${parent}/${id}`;
  if (draft.filesBelow(dir).length > 0 || draft.exists(dir)) throw new UsageError(`${dir} exists already`);
  const file = `${dir}/rule.yml`;
  const products = named.length > 0 ? named : meant.filter((product) => hasInGuide(product, file));

  const profiles = new Map<string, string | undefined>();
  const cces = new Map<string, string>();
  const takeCce = openPools(draft, tree, rules);
  for (const product of products) {
    const resolution = await resolveProduct(tree, product.id);
    resolution.session.throwErrors();
    const cce = takeCce(resolution.sources.product);
    if (cce) cces.set(product.id, cce);
    profiles.set(product.id, profile && selectRule(draft, resolution, id, profile));
  }
  draft.write(file, ruleText(request, cces, templated));
  draft.write(`${dir}/tests/compliant.pass.sh`, scenario("meets"), 0o755);
  draft.write(`${dir}/tests/noncompliant.fail.sh`, scenario("breaks"), 0o755);
  for (const component of components)
    if (!component.rules.includes(id))
      addToList(draft, ownComponentFile(draft, tree, component), "rules", id);
  listInControls(draft, tree, controls, products, { id, dir }, [...new Set(request.replaces)]);

  const productsToTry =
    products.length > 0 ? products : summary.products.filter((each) => hasInGuide(each, file)).slice(0, 1);
  for (const product of productsToTry)
    await buildEditedRule(tree, draft, product.id, { id, file }, profiles.get(product.id)).catch(
      askForParameters,
    );
  const selecting = await adoptInProfiles(
    tree,
    draft,
    { id, file },
    {
      users,
      built: productsToTry,
      selectedIn: profile === undefined ? [] : products,
      replaced: request.replaces ?? [],
    },
  ).catch(askForParameters);

  // A policy may be selected by more products than it is written for, and each of those now ships the rule.
  const others = selecting.filter((product) => !products.includes(product) && poolOf(tree, product));
  for (const product of others.sort((a, b) => a.lineage.length - b.lineage.length)) {
    // A product shares the CCE of one that it extends.
    if (product.lineage.some((each) => cces.has(each))) continue;
    const cce = named.length === 0 ? takeCce(product) : undefined;
    if (cce) cces.set(product.id, cce);
    else if (named.length > 0)
      draft.note(
        `It has no CCE for ${product.id}: "content rule extend ${id} --product ${product.id}" gives it one.`,
      );
  }
  draft.write(file, ruleText(request, cces, templated));

  draft.note(`Fill in each TODO in ${dir}. Until then its scenarios stop with an error.`);
  if (template === undefined)
    draft.note("It has no check or fix yet: name a template, or add oval/shared.xml and bash/shared.sh.");
  if (selecting.length === 0)
    draft.note(`No profile selects it yet: "content rule extend ${id} --product P --profile X" does that.`);
  return draft.plan();
}

/** A template with a Python hook tells what it needs only when it is run. */
function askForParameters(cause: unknown): never {
  const found = cause instanceof ContentError ? cause.diagnostics : [];
  const [first, ...others] = new Set(
    found.filter(({ code }) => code === "template-parameter").map(({ message }) => message),
  );
  throw first ? new UsageError(first, [...others, "give each parameter as --var name=value"]) : cause;
}

function ruleText(request: NewRule, cces: ReadonlyMap<string, string>, template: readonly string[]): string {
  const fromId = request.id.replace(/_+/g, " ").replace(/\b[a-z]/g, (letter) => letter.toUpperCase());
  const { description = "TODO: say what must hold.", rationale = "TODO: say what goes wrong otherwise." } =
    request;
  const identifiers = [...cces].map(([product, cce]) => `    cce@${product}: ${cce}`).sort();
  const paragraphs = [
    // Upstream's schema for rules requires this key, although no build does.
    ["documentation_complete: true"],
    [`title: ${spell(titleText(request.title?.trim() || fromId))}`],
    [`description: ${spell(writeInline(description).xml)}`],
    [`rationale: ${spell(writeInline(rationale).xml)}`],
    [`severity: ${request.severity}`],
    identifiers.length > 0 ? ["identifiers:", ...identifiers] : [],
    template,
  ];
  return `${paragraphs
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join("\n"))
    .join("\n\n")}\n`;
}

/** Templates paste a title as written into shell, YAML and Ansible's Jinja, so their syntax is spelt as XML references. */
function titleText(title: string): string {
  const { xml } = writeInline(title.replace(/\s+/g, " "));
  return xml.replace(/["\\`$]|\{(?=[{%#])/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** The skeleton exits with an error, so that it cannot pass on a system that happens to be in the right state. */
function scenario(relation: "meets" | "breaks"): string {
  return `#!/bin/bash
# platform = multi_platform_all

# TODO: put the system in a state that ${relation} the rule, and delete the two lines below.
echo "This scenario is not written yet." >&2
exit 1
`;
}
