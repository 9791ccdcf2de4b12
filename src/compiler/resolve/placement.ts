import { formatExpression, join } from "../../model/applicability/expression.ts";
import type { Family, PlacedRule, Platform } from "../../model/resolved.ts";
import { element } from "../../syntax/xml/nodes.ts";
import { writeInline } from "../../syntax/xml/write.ts";
import type { Outline } from "../../tree/index.ts";
import type { Reader } from "../../tree/reader.ts";
import type { Sources } from "../load/sources.ts";
import { checkEpochs } from "./epochs.ts";
import type { Platforms } from "./platforms.ts";
import { knowledgeOf } from "./theory.ts";
import { anyOf, proveVariants } from "./variants.ts";

export interface Placement {
  readonly rules: readonly PlacedRule[];
  readonly families: readonly Family[];
}

/** Hands platforms down through the groups, and turns each polymorphic rule into what the product gets. */
export function placeRules(reader: Reader, sources: Sources, platforms: Platforms): Placement {
  const visit = (outline: Outline, inherited: PlacedRule["inherited"]): PlacedRule[] => [
    ...outline.groups.flatMap((child) => {
      const group = sources.groups.byId.get(child.id);
      if (!group && !sources.groups.broken.has(child.id)) return [];
      const own = platforms.resolve(group?.platforms ?? []);
      return visit(child, own.length > 0 ? [...inherited, own] : inherited);
    }),
    ...outline.rules.flatMap(({ id }) => {
      const rule = sources.rules.byId.get(id);
      return rule ? { ...rule, applicability: platforms.resolve(rule.platforms), inherited } : [];
    }),
  ];
  // Platforms that mean the same share the spelling of the first. Those of variants are resolved after all others,
  // so that splitting a rule changes the output of no other rule.
  const asWritten = visit(sources.outline, []);

  const knowledge = knowledgeOf(reader, sources, platforms);
  const families: Family[] = [];
  const rules = asWritten.flatMap((rule): PlacedRule[] => {
    if (!rule.polymorphism) return [rule];
    const { live, exhaustive } = proveVariants(
      reader,
      rule,
      rule.polymorphism.variants,
      platforms,
      knowledge,
    );
    checkEpochs(reader, live, platforms.items, sources.product);
    const family = { rule, mode: rule.polymorphism.mode, live };
    families.push(family);
    const narrowed = (alternatives: readonly Platform[]): Platform[] => [
      platforms.of(
        join("and", [rule.applicability, alternatives].filter(({ length }) => length > 0).map(anyOf)),
      ),
    ];
    if (family.mode === "split") {
      return live.map((variant) => ({
        ...variant.rule,
        applicability: narrowed([variant.platform]),
        inherited: rule.inherited,
        family,
        variant,
      }));
    }
    const applicability =
      exhaustive || live.length === 0 ? rule.applicability : narrowed(live.map(({ platform }) => platform));
    return live.length === 0 ? [] : [{ ...withVariantProse(rule, family), applicability, family }];
  });
  return { rules, families };
}

/** A merged rule's description goes on with those of its variants, each under its platform. */
function withVariantProse(rule: PlacedRule, { live }: Family): PlacedRule {
  const { description } = rule.prose;
  const described = live.filter((variant) => variant.rule.prose.description.xml !== description.xml);
  const paragraphs = described.map(({ platform, rule: { prose } }) =>
    element(
      "html:div",
      {},
      "Where ",
      element("html:code", {}, formatExpression(platform.expression)),
      ": ",
      prose.description,
    ),
  );
  return {
    ...rule,
    prose: { ...rule.prose, description: writeInline(description, ...paragraphs) },
    variables: [...rule.variables, ...described.flatMap((variant) => variant.rule.variables)],
  };
}
