import type { Diagnostic } from "../../../base/diagnostics/diagnostic.ts";
import { variablesOfFix, type OvalEntity } from "../../../model/benchmark.ts";
import type { Rule } from "../../../model/content.ts";
import { digest } from "../../cache/tracked-files.ts";
import type { RuleRendering } from "../../render/rule.ts";
import { operatorFieldsOf } from "../../render/variables.ts";

/** The keys of a rule that only its own pieces show. */
export type RuleText = Pick<Rule, "title" | "prose" | "rationale" | "question" | "questionParts">;

export function textOfRule({ title, prose, rationale, question, questionParts }: Rule): RuleText {
  return { title, prose, rationale, question, questionParts };
}

export const NO_TEXT = {
  title: undefined,
  prose: undefined,
  rationale: undefined,
  question: undefined,
  questionParts: undefined,
} satisfies Record<keyof RuleText, undefined>;

/** What a rule's own units have made of its files. */
export interface RuleWork {
  readonly rule: Rule;
  /** Absent if nothing needs its checks or fixes. */
  readonly rendering?: RuleRendering;
  readonly diagnostics: readonly Diagnostic[];
}

/**
 * A digest of all that linking may depend on. It is made by taking the text out, so a key that is added to the model
 * counts until someone decides otherwise. `entitiesRead` are the ids of the entities whose XML counts too.
 */
export function summaryOf(
  { rule, rendering, diagnostics }: RuleWork,
  entitiesRead: readonly string[],
): string {
  const { fixes = [], oval = [] } = rendering ?? {};
  const summary = [
    { ...rule, ...NO_TEXT, template: rule.template?.name, hasQuestion: rule.question !== undefined },
    operatorFieldsOf(rule, fixes),
    diagnostics,
    {
      ...rendering,
      hookResults: undefined,
      fixes: fixes.map((fix) => ({ ...fix, parts: variablesOfFix(fix) })),
      oval: oval.flat().map((entity) => entitySummary(entity, entitiesRead.includes(entity.id))),
    },
  ];
  return digest(JSON.stringify(summary));
}

/** Offsets serve only to place a diagnostic, and a rule that has one from linking is never redone alone. */
function entitySummary(entity: OvalEntity, withXml: boolean): unknown {
  const withoutOffsets = (value: unknown): string | undefined =>
    value === undefined
      ? undefined
      : JSON.stringify(value, (key, inner: unknown) => (key === "offset" ? 0 : inner));
  return {
    ...entity,
    xml: withXml || entity.externalType ? entity.xml : undefined,
    offset: undefined,
    values: withoutOffsets(entity.values),
    uses: withoutOffsets(entity.uses),
  };
}
