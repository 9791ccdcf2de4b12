import { html, link, type HtmlContent } from "../../../base/html/markup.ts";
import { shortId } from "../../../model/ids.ts";
import { parseFragment, textOf, type ParsedElement, type ParsedNode } from "../../../syntax/xml/fragment.ts";
import { localName, type Markup } from "../../../syntax/xml/nodes.ts";

/** The value of each variable under one profile, by the variable's id. */
export type Values = ReadonlyMap<string, string>;

type AllowedTag = (inner: HtmlContent, attributes: ParsedElement["attributes"]) => HtmlContent;

const count = (text = ""): string => (/^\d{1,3}$/.test(text) ? text : "1");

/** All that an author's markup can become. No name of a tag or an attribute is ever copied from the source. */
// prettier-ignore
const TAGS: Readonly<Record<string, AllowedTag>> = {
  a: (inner, { href }) => link(href, inner),
  b: (inner) => html`<b>${inner}</b>`,
  blockquote: (inner) => html`<blockquote>${inner}</blockquote>`,
  br: (inner) => html`<br>${inner}`,
  code: (inner) => html`<code>${inner}</code>`,
  dd: (inner) => html`<dd>${inner}</dd>`,
  div: (inner) => html`<div>${inner}</div>`,
  dl: (inner) => html`<dl>${inner}</dl>`,
  dt: (inner) => html`<dt>${inner}</dt>`,
  em: (inner) => html`<em>${inner}</em>`,
  i: (inner) => html`<i>${inner}</i>`,
  li: (inner) => html`<li>${inner}</li>`,
  ol: (inner, { start }) => html`<ol start="${count(start)}">${inner}</ol>`,
  p: (inner) => html`<p>${inner}</p>`,
  pre: (inner) => html`<pre>${inner}</pre>`,
  strong: (inner) => html`<strong>${inner}</strong>`,
  sub: (inner) => html`<sub>${inner}</sub>`,
  sup: (inner) => html`<sup>${inner}</sup>`,
  table: (inner) => html`<table>${inner}</table>`,
  td: (inner, { colspan, rowspan }) => html`<td colspan="${count(colspan)}" rowspan="${count(rowspan)}">${inner}</td>`,
  th: (inner, { colspan, rowspan }) => html`<th colspan="${count(colspan)}" rowspan="${count(rowspan)}">${inner}</th>`,
  tr: (inner) => html`<tr>${inner}</tr>`,
  ul: (inner) => html`<ul>${inner}</ul>`,
};

/** Their content is not prose. Any other element that is not allowed leaves its content behind. */
const DROPPED = new Set(["script", "style"]);

export function value(id: string, values: Values): HtmlContent {
  return html`<var title="${id}">${values.get(id) ?? id}</var>`;
}

/** The guides of a product, those of its derivatives and its tables all show the same prose. */
const converted = new WeakMap<Markup, HtmlContent>();

export function prose(markup: Markup, values: Values): HtmlContent {
  if (markup.xml.includes("idref")) return convertProse(markup, values);
  if (!converted.has(markup)) converted.set(markup, convertProse(markup, values));
  return converted.get(markup);
}

function convertProse({ xml }: Markup, values: Values): HtmlContent {
  const convert = (node: ParsedNode, preformatted: boolean): HtmlContent => {
    if (typeof node === "string") return preformatted ? node : paragraphs(node);
    const { idref } = node.attributes;
    if (localName(node) === "sub" && idref) return value(shortId("value", idref), values);
    const name = localName(node).toLowerCase();
    if (DROPPED.has(name)) return undefined;
    const inner = node.children.map((child) => convert(child, preformatted || name === "pre"));
    return Object.hasOwn(TAGS, name) ? TAGS[name]?.(inner, node.attributes) : inner;
  };
  return html`<div class="prose">${parseFragment(xml).map((node) => convert(node, false))}</div>`;
}

/** Authors seldom write `<p>`: they leave a blank line. */
function paragraphs(text: string): HtmlContent {
  return text
    .split(/(?<=\S)[ \t]*\n[ \t]*\n\s*(?=\S)/)
    .map((part, index) => [index > 0 && html` <span class="gap"></span>`, part]);
}

export function plain({ xml }: Markup): string {
  return parseFragment(xml).map(textOf).join("");
}
