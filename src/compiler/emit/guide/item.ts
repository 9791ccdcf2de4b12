import { html, type HtmlContent, joined } from "../../../base/html/markup.ts";
import { formatExpression, join } from "../../../model/applicability/expression.ts";
import type { Prose } from "../../../model/content.ts";
import type { Platform } from "../../../model/resolved.ts";
import { prose, type Values } from "./prose.ts";

/** Each list must hold, and holds where any of its platforms does. */
export function conditions(lists: readonly (readonly Platform[])[]): HtmlContent {
  const alternatives = lists.map((platforms) => platforms.map(({ expression }) => expression));
  const all = alternatives.filter(({ length }) => length > 0).map((any) => join("or", any));
  const texts = all.map((condition) => {
    const text = formatExpression(condition);
    return condition.kind === "or" && all.length > 1 ? `(${text})` : text;
  });
  const codes = [...new Set(texts)].map((text) => html`<code>${text}</code>`);
  return codes.length > 0 && joined(codes, " and ");
}

export function warnings({ warnings }: Prose, values: Values): HtmlContent {
  return warnings.map(({ category, text }) => {
    const label = category === "general" ? "Warning" : `Warning (${category})`;
    return html`<aside><b class="warning">${label}</b> ${prose(text, values)}</aside>`;
  });
}

/** A row of a `<dl>`, or nothing if there is nothing to say. */
export function detail(term: string, content: HtmlContent): HtmlContent {
  const empty = !content || (Array.isArray(content) && content.length === 0);
  // prettier-ignore
  return !empty && html`<dt>${term}</dt> <dd>${content}</dd> `;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
