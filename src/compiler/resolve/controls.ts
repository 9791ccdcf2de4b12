import { within, type Control, type Origin, type Policy } from "../../model/content.ts";
import type { ResolvedControl, ResolvedPolicy } from "../../model/resolved.ts";
import type { SelectionEntry } from "../../model/selection-entry.ts";
import { allProducts, policyFiles } from "../../tree/index.ts";
import { placeOf, reportUnknown } from "../../tree/read/document.ts";
import { errorAt } from "../../tree/read/place.ts";
import type { Reader } from "../../tree/reader.ts";
import { apparentPolicyId } from "../load/policies.ts";
import type { Sources } from "../load/sources.ts";
import type { RuleNames } from "./rule-names.ts";
import { entryParser, select } from "./selection.ts";

type ControlSources = Pick<Sources, "policies" | "variables" | "treeRules">;
type NameLookup = Pick<RuleNames, "idsOf" | "isInTree" | "expand">;

/** What each control selects for one product, with the controls that it includes. */
export class Controls {
  readonly #reader: Reader;
  readonly #sources: ControlSources;
  readonly #rules: NameLookup;
  readonly #parse: (text: string) => SelectionEntry;
  readonly #resolved = new Map<Control, ResolvedControl>();
  readonly #underway: string[] = [];
  readonly #indexes = new Map<Policy, Map<string, Control>>();
  #treePolicies?: ReadonlySet<string>;

  constructor(reader: Reader, sources: ControlSources, rules: NameLookup) {
    this.#rules = rules;
    this.#reader = reader;
    this.#sources = sources;
    this.#parse = entryParser(sources);
  }

  /** A policy serves many products, so it may name rules that this one lacks, but none that the tree lacks. */
  check(): void {
    for (const policy of this.#sources.policies.byId.values()) {
      if (!policy.hasImports && policy.namedRules.every((name) => this.#rules.isInTree(name))) continue;
      for (const control of policy.controls) {
        control.selections.forEach((text, index) => {
          if (this.#rules.isInTree(text) || text.includes("=")) return;
          const rule = text.replace(/^!/, "");
          if (this.#rules.isInTree(rule)) return;
          reportUnknown(
            this.#reader,
            "rule",
            rule,
            within(control.origin, "rules", index),
            this.#sources.treeRules,
          );
        });
        if (control.includes.length > 0) this.#resolve(policy, control);
      }
    }
  }

  policy(policy: Policy): ResolvedPolicy {
    return { ...policy, controls: policy.controls.map((control) => this.#resolve(policy, control)) };
  }

  /** The controls for `<id>`, `all` or `all:<level>`, in the order in which their values take precedence. */
  find(policyId: string, request: string, origin: Origin): ResolvedControl[] {
    const { byId, broken } = this.#sources.policies;
    const policy = byId.get(policyId);
    if (!policy) {
      if (!broken.has(policyId)) reportUnknown(this.#reader, "policy", policyId, origin, byId.keys());
      return [];
    }
    return this.#match(policy, request, origin).flatMap((control) => {
      const name = `${policy.id}:${control.id}`;
      if (!this.#underway.includes(name)) return this.#resolve(policy, control);
      const path = [...this.#underway.slice(this.#underway.indexOf(name)), name].join(" -> ");
      this.#reader.report(
        errorAt(placeOf(this.#reader, origin), "cycle", `controls include each other: ${path}`),
      );
      return [];
    });
  }

  #match(policy: Policy, request: string, origin: Origin): readonly Control[] {
    if (request === "all") return policy.controls;
    if (request.startsWith("all:")) {
      const level = request.slice("all:".length);
      const known = policy.levels.map(({ id }) => id);
      if (!known.includes(level)) reportUnknown(this.#reader, "level", level, origin, known);
      return [...levelWithAncestors(policy, level)].flatMap((id) =>
        policy.controls.filter(({ levels }) => levels.includes(id)),
      );
    }
    const index =
      this.#indexes.get(policy) ?? new Map(policy.controls.map((control) => [control.id, control]));
    this.#indexes.set(policy, index);
    const control = index.get(request);
    if (!control) reportUnknown(this.#reader, "control", request, origin, index.keys());
    return control ? [control] : [];
  }

  /** A shared policy may draw on one that only some products have. For the others, that adds nothing. */
  #isOnlyOfOtherProducts(policyId: string): boolean {
    if (this.#sources.policies.byId.has(policyId)) return false;
    const reader = this.#reader;
    this.#treePolicies ??= new Set(
      [...new Set(allProducts(reader).flatMap(({ policyDirs }) => policyDirs))]
        .flatMap((dir) => policyFiles(reader, { policyDirs: [dir] }))
        .map(({ file }) => apparentPolicyId(reader, file)),
    );
    return this.#treePolicies.has(policyId);
  }

  #resolve(policy: Policy, control: Control): ResolvedControl {
    const known = this.#resolved.get(control);
    if (known) return known;

    this.#underway.push(`${policy.id}:${control.id}`);
    const included = control.includes.flatMap(({ text, origin }) => {
      const entry = this.#parse(text);
      if (entry.kind !== "controls") return this.find(policy.id, text, origin);
      return this.#isOnlyOfOtherProducts(entry.policy) ? [] : this.find(entry.policy, entry.request, origin);
    });
    this.#underway.pop();

    const entries = control.selections
      .map(this.#parse)
      .filter((entry) => entry.kind !== "rule" || this.#rules.idsOf(entry.rule) !== undefined);
    const resolved = {
      ...control,
      ...select(this.#rules.expand(entries), included),
      included: [...new Set(included.flatMap((other) => [other, ...other.included]))],
    };
    this.#resolved.set(control, resolved);
    return resolved;
  }
}

/** A level comes before those that it inherits from, so that its values win. */
export function levelWithAncestors(
  policy: Pick<Policy, "levels">,
  id: string,
  found = new Set<string>(),
): Set<string> {
  if (found.has(id)) return found;
  found.add(id);
  for (const parent of policy.levels.find((level) => level.id === id)?.inheritsFrom ?? [])
    levelWithAncestors(policy, parent, found);
  return found;
}
