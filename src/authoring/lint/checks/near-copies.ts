import { startOf } from "../../../base/diagnostics/diagnostic.ts";
import type { Expression } from "../../../model/applicability/expression.ts";
import { ExpressionError, parseExpression } from "../../../model/applicability/parse.ts";
import { blocksAt, unquote } from "../../../syntax/edit/blocks.ts";
import { hasTags } from "../../../syntax/jinja/tags.ts";
import type { Remark, TreeLintCheck } from "../check.ts";
import { keysInForce, type SurveyedRule } from "../survey.ts";

const MIN_OVERLAP = 0.7;
/** Even a plain copy differs in these keys, so they are not compared. */
const IGNORED_KEYS = ["identifiers", "references", "platform", "platforms"];

export const nearCopy: TreeLintCheck = {
  id: "near-copy",
  purpose:
    "Two rules have nearly the same text, and either one title or different tests of one platform: they could be variants.",
  run({ rules }) {
    const phrases = new Map<SurveyedRule, Set<string>>();
    const phrasesOf = (rule: SurveyedRule): Set<string> => {
      const found = phrases.get(rule) ?? wordPairs(rule);
      phrases.set(rule, found);
      return found;
    };
    // Rules for chmod and chown are alike too, but both apply at once. Only alternatives are worth comparing.
    const earlier = new Map<string, { rule: SurveyedRule; stance: string }[]>();
    return rules.flatMap((rule): Remark[] => {
      const alternatives = new Set<SurveyedRule>();
      for (const { topic, stance } of traitsOf(rule)) {
        const key = `${rule.benchmark} ${topic}`;
        const others = earlier.get(key) ?? [];
        for (const other of others)
          if (other.rule !== rule && other.stance !== stance) alternatives.add(other.rule);
        earlier.set(key, [...others, { rule, stance }]);
      }
      const [best] = [...alternatives]
        .map((other) => ({ other, share: overlap(phrasesOf(rule), phrasesOf(other)) }))
        .sort((a, b) => b.share - a.share);
      if (!best || best.share < MIN_OVERLAP) return [];
      return [
        {
          message: `"${rule.id}" shares ${Math.floor(best.share * 100)}% of its text with "${best.other.id}"`,
          location: startOf(rule.file),
          notes: [`the other is ${best.other.file}`, 'one rule with "variants" would keep the text once'],
          subject: best.other.id,
        },
      ];
    });
  },
};

/**
 * Two rules are alternatives if they have the same topic with different stances. For a platform, the topic is
 * `package[ssh]` and the stance is the test of it. For a title, the topic is its text and the stance is the rule's id.
 */
interface Trait {
  readonly topic: string;
  readonly stance: string;
}

function traitsOf(rule: SurveyedRule): Trait[] {
  const blocks = keysInForce(rule).map(({ block }) => block);
  const visit = (expression: Expression, holds: boolean): Trait[] => {
    if (expression.kind === "not") return visit(expression.operand, !holds);
    if (expression.kind !== "atom") return expression.operands.flatMap((operand) => visit(operand, holds));
    return [
      {
        topic: `${expression.name}[${expression.argument}]`,
        stance: JSON.stringify([holds, expression.versions]),
      },
    ];
  };
  const platforms = [...blocksAt(blocks, "platform"), ...blocksAt(blocks, "platforms", "-")].flatMap(
    ({ value }) => {
      try {
        return visit(parseExpression(unquote(value)), true);
      } catch (cause) {
        // It may be Jinja. If it is a mistake, the build reports it.
        if (cause instanceof ExpressionError) return [];
        throw cause;
      }
    },
  );
  const titles = blocksAt(blocks, "title").filter(({ value }) => !/^[|>]|^$/.test(value) && !hasTags(value));
  return [
    ...platforms,
    ...titles.map(({ value }) => ({ topic: `title ${unquote(value)}`, stance: rule.id })),
  ];
}

function wordPairs(rule: SurveyedRule): Set<string> {
  const kept = keysInForce(rule).filter(({ block }) => !IGNORED_KEYS.includes(block.key));
  const words = kept.flatMap(
    ({ source, block }) => source.text.slice(block.start, block.end).match(/[\p{L}\d_]+/gu) ?? [],
  );
  return new Set(words.slice(1).map((word, index) => `${words[index]} ${word}`));
}

/** The Dice coefficient. */
function overlap(a: ReadonlySet<string>, b: ReadonlySet<string>): number {
  let shared = 0;
  for (const phrase of a) if (b.has(phrase)) shared++;
  return (2 * shared) / (a.size + b.size || 1);
}
