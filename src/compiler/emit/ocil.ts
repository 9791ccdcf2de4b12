import type { Benchmark } from "../../model/benchmark.ts";
import type { Rule } from "../../model/content.ts";
import { ocilId } from "../../model/ids.ts";
import { declarations, ocilElement } from "../../model/namespaces.ts";
import { rulesIn, sourceIdOf, type ResolvedRule } from "../../model/resolved.ts";
import type { XmlElement } from "../../syntax/xml/nodes.ts";
import { ruleLabel } from "./pieces.ts";

/** SCAP (NIST SP 800-126) reserves this id for the rule that checks patches, and has it checked by OVAL. */
const PATCHES_RULE = "security_patches_up_to_date";

export function hasQuestionnaire(rule: ResolvedRule): boolean {
  return rule.question !== undefined && sourceIdOf(rule) !== PATCHES_RULE;
}

const actionId = ({ id }: Rule): string => ocilId("testaction", `${id}_action`);
const questionId = ({ id }: Rule): string => ocilId("question", `${id}_question`);

export function questionnaireElement(rule: Rule): XmlElement {
  const questionnaire = ocilElement(
    "questionnaire",
    { id: ocilId("questionnaire", `${rule.id}_ocil`) },
    ocilElement("title", {}, rule.title),
    ocilElement("actions", {}, ocilElement("test_action_ref", {}, actionId(rule))),
  );
  return { ...questionnaire, label: ruleLabel("questionnaire", rule.id) };
}

/** The Compliance Operator drops the last line of a question, so that line is an empty one. */
export function questionElement(rule: Rule): XmlElement {
  const text = ocilElement("question_text", {}, `${rule.question}\n`);
  return {
    ...ocilElement("boolean_question", { id: questionId(rule) }, text),
    label: ruleLabel("question", rule.id),
  };
}

/** Nothing, if no rule has a question. */
export function emitOcil(benchmark: Benchmark, timestamp: string): XmlElement | undefined {
  const rules = [...rulesIn(benchmark), ...benchmark.rulesOfCelProfiles].filter(hasQuestionnaire);
  if (rules.length === 0) return undefined;
  const action = (rule: Rule): XmlElement =>
    ocilElement(
      "boolean_question_test_action",
      { id: actionId(rule), question_ref: questionId(rule) },
      ocilElement("when_true", {}, ocilElement("result", {}, "PASS")),
      ocilElement("when_false", {}, ocilElement("result", {}, "FAIL")),
    );

  const generator = {
    product_name: benchmark.publisher,
    product_version: benchmark.version,
    schema_version: "2.0",
    timestamp,
  };
  return ocilElement(
    "ocil",
    declarations("ocil"),
    ocilElement(
      "generator",
      {},
      Object.entries(generator).map(([name, text]) => ocilElement(name, {}, text)),
    ),
    ocilElement("questionnaires", {}, rules.map(questionnaireElement)),
    ocilElement("test_actions", {}, rules.map(action)),
    ocilElement("questions", {}, rules.map(questionElement)),
  );
}
