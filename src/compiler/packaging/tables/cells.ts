import { html, type HtmlContent } from "../../../base/html/markup.ts";
import type { Rule, Variable } from "../../../model/content.ts";
import { valueUnder, type ResolvedProfile } from "../../../model/resolved.ts";
import type { Markup } from "../../../syntax/xml/nodes.ts";
import { plain, prose, value, type Values } from "../../emit/guide/prose.ts";
import { severityOf, severityTag } from "../../emit/guide/rule.ts";

/** The clause that ends a manual check keeps these tags in OCIL. */
const FORMATTING = /<\/?(?:tt|pre|code|br|b|i)\s*\/?>/g;

/** The cells that show a product's rules. A rule is in many rows and tables, so each of its texts is converted once. */
export class RuleCells {
  readonly #variables: ReadonlyMap<string, Variable>;
  readonly #values = new Map<ResolvedProfile | undefined, Values>();

  constructor(variables: ReadonlyMap<string, Variable>) {
    this.#variables = variables;
  }

  /** Its title, id, severity and CCE. In all methods, a profile gives its own values in place of the defaults. */
  name(rule: Rule, profile?: ResolvedProfile): HtmlContent {
    const severity = severityTag(profile ? severityOf(rule, profile) : rule.severity);
    const cce = rule.cce && html`<span class="tag">${rule.cce}</span>`;
    return html`<b>${plain(rule.prose.title)}</b> <code class="rule">${rule.id}</code> ${severity} ${cce}`;
  }

  text(markup: Markup, profile?: ResolvedProfile): HtmlContent {
    return prose(markup, this.#valuesUnder(profile));
  }

  question({ question, questionParts }: Rule, profile?: ResolvedProfile): HtmlContent {
    if (!questionParts) return plainText(question?.replace(FORMATTING, ""));
    const values = this.#valuesUnder(profile);
    const parts = questionParts.map((part) =>
      typeof part === "string" ? part.replace(FORMATTING, "") : value(part.variable, values),
    );
    return html`<div class="plain">${parts}</div>`;
  }

  /** The variables that its texts show, with their values. */
  settings({ variables }: Rule, profile: ResolvedProfile): HtmlContent {
    const values = this.#valuesUnder(profile);
    return [...new Set(variables)].map((id) => html`<p><code>${id}</code> = ${value(id, values)}</p>`);
  }

  #valuesUnder(profile?: ResolvedProfile): Values {
    const selection = profile ?? { variables: new Map() };
    const values =
      this.#values.get(profile) ??
      new Map([...this.#variables].map(([id, variable]) => [id, valueUnder(selection, variable)]));
    this.#values.set(profile, values);
    return values;
  }
}

/** One on each line. */
export function idList(ids: readonly string[] = []): HtmlContent {
  return ids.length > 0 && html`<div class="list">${ids.join("\n")}</div> `;
}

/** Text whose line breaks matter, as it holds commands and their output. */
export function plainText(text = ""): HtmlContent {
  return text !== "" && html`<div class="plain">${text.trim()}</div>`;
}

/** One of several things in a cell, or nothing if there is nothing to say. */
export function labelled(label: string, content: HtmlContent): HtmlContent {
  return content && html`<div class="part"><small>${label}</small> ${content}</div> `;
}
