import type { Benchmark } from "../../model/benchmark.ts";
import type { Rule } from "../../model/content.ts";
import { ocilId } from "../../model/ids.ts";
import { NAMESPACE } from "../../model/namespaces.ts";
import { type ResolvedRule, rulesIn, sourceIdOf } from "../../model/resolved.ts";
import { element, type XmlElement } from "../../syntax/xml/nodes.ts";

/** SCAP (NIST SP 800-126) reserves this id for the rule that checks patches, and has it checked by OVAL. */
const PATCHES_RULE = "security_patches_up_to_date";

export function hasQuestionnaire(rule: ResolvedRule): boolean {
  return rule.question !== undefined && sourceIdOf(rule) !== PATCHES_RULE;
}

/** Nothing, if no rule has a question. */
export function emitOcil(benchmark: Benchmark, timestamp: string): XmlElement | undefined {
  const rules = rulesIn(benchmark).filter(hasQuestionnaire);
  if (rules.length === 0) return undefined;
  const actionId = ({ id }: Rule): string => ocilId("testaction", `${id}_action`);
  const questionId = ({ id }: Rule): string => ocilId("question", `${id}_question`);
  const questionnaire = (rule: Rule): XmlElement =>
    element(
      "questionnaire",
      { id: ocilId("questionnaire", `${rule.id}_ocil`) },
      element("title", {}, rule.title),
      element("actions", {}, element("test_action_ref", {}, actionId(rule))),
    );
  const action = (rule: Rule): XmlElement =>
    element(
      "boolean_question_test_action",
      { id: actionId(rule), question_ref: questionId(rule) },
      element("when_true", {}, element("result", {}, "PASS")),
      element("when_false", {}, element("result", {}, "FAIL")),
    );
  const question = (rule: Rule): XmlElement =>
    element("boolean_question", { id: questionId(rule) }, element("question_text", {}, rule.question));

  const generator = {
    product_name: benchmark.publisher,
    product_version: benchmark.version,
    schema_version: "2.0",
    timestamp,
  };
  return element(
    "ocil",
    { xmlns: NAMESPACE.ocil },
    element(
      "generator",
      {},
      Object.entries(generator).map(([name, text]) => element(name, {}, text)),
    ),
    element("questionnaires", {}, rules.map(questionnaire)),
    element("test_actions", {}, rules.map(action)),
    element("questions", {}, rules.map(question)),
  );
}
