/**
 * A piece is a part of a data stream that holds the text of one rule and nothing of any other: its XCCDF element, its
 * questionnaire, its question, and each entity of its OVAL. Whatever writes such text must make it a piece, or an
 * edit of it would be missed (see build/redo/).
 */

import type { OvalEntity } from "../../model/benchmark.ts";
import type { Markup } from "../../syntax/xml/nodes.ts";

export function ruleLabel(kind: "rule" | "questionnaire" | "question", ruleId: string): string {
  return `${kind} ${ruleId}`;
}

export function entityPiece({ id, xml }: OvalEntity): Markup {
  return { xml, label: id };
}

/** The labels of the pieces that are times. */
export const TIME_LABELS = ["date", "clock"] as const;

export function timeTexts(time: Date): Record<(typeof TIME_LABELS)[number], string> {
  const text = time.toISOString();
  return { date: text.slice(0, 10), clock: text.slice(10, 19) };
}
