import type { BuiltRule, OvalEntity } from "../../../model/benchmark.ts";
import type { Product } from "../../../model/content.ts";
import type { XmlNode } from "../../../syntax/xml/nodes.ts";
import { questionElement, questionnaireElement } from "../../emit/ocil.ts";
import { entityPiece, ruleLabel } from "../../emit/pieces.ts";
import { ruleElement } from "../../emit/xccdf-rule.ts";

/** The labels of all pieces that a rule can have. */
export function labelsOf(ruleId: string, entities: readonly OvalEntity[]): string[] {
  const kinds = ["rule", "questionnaire", "question"] as const;
  return [...kinds.map((kind) => ruleLabel(kind, ruleId)), ...entities.map(({ id }) => id)];
}

/** Those pieces, in the same order. A rule that is not in the stream can still have its OVAL there. */
export function piecesOf(
  product: Product,
  rule: BuiltRule | undefined,
  entities: readonly OvalEntity[],
): (XmlNode | undefined)[] {
  return [
    rule && ruleElement(product, rule),
    rule && questionnaireElement(rule),
    rule && questionElement(rule),
    ...entities.map(entityPiece),
  ];
}
