// Builds HTML so that text from a tree or from git stays text: the `html` template escapes every value that is not
// HTML already. page.ts wraps the result into a document that needs no other file.
/** Text that is HTML already. It is a class so that no data from a file can pass for it. */
class Html {
  readonly #source: string;

  constructor(source: string) {
    this.#source = source;
  }

  toString(): string {
    return this.#source;
  }
}
export type { Html };

/** `false`, `null` and `undefined` stand for nothing, so that `condition && html`...`` works. */
export type HtmlContent = Html | string | number | false | null | undefined | readonly HtmlContent[];

const ESCAPES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#39;",
};

/** What has an escape, and what is replaced: control characters, and direction marks, which can disguise text. */
const SPECIAL = /[&<>"'\u202a-\u202e\u2066-\u2069]|[^\P{Cc}\t\n\r]/gu;

/** Uses `+`, which V8 does without copying. `join` would copy a long page once for each level of nesting. */
function toSource(content: HtmlContent): string {
  if (content instanceof Html) return content.toString();
  if (content === false || content === null || content === undefined) return "";
  if (typeof content === "object") return content.reduce<string>((text, part) => text + toSource(part), "");
  return String(content).replace(SPECIAL, (character) => ESCAPES[character] ?? "\ufffd");
}

const unindented = new WeakMap<TemplateStringsArray, readonly string[]>();

/**
 * Escapes every value, for text and for quoted attributes. Addresses go through `link` or `localLink`.
 * The template's own indentation is dropped; that of the values stays.
 */
export function html(parts: TemplateStringsArray, ...values: readonly HtmlContent[]): Html {
  const texts = unindented.get(parts) ?? parts.map((part) => part.replace(/\n\s+/g, "\n"));
  unindented.set(parts, texts);
  return new Html(texts.reduce((source, text, index) => source + text + toSource(values[index]), ""));
}

/** A style sheet or script, byte for byte, as its hash requires. HTML has no escapes inside these elements. */
export function rawTextElement(name: "script" | "style", source: string): Html {
  if (/<!--|<\/(script|style)/i.test(source)) throw new Error(`this ${name} cannot stand inside a page`);
  return new Html(`<${name}>${source}</${name}>`);
}

/** A link to the web. With any other address, such as a `javascript:` one, only the label is left. */
export function link(address: string | null | undefined, label: HtmlContent): Html {
  const url = address && URL.canParse(address) ? new URL(address) : undefined;
  if (url?.protocol !== "https:" && url?.protocol !== "http:") return html`${label}`;
  if (url.username || url.password) url.username = url.password = "";
  return html`<a href="${url.href}" rel="noreferrer">${label}</a>`;
}

interface LocalTarget {
  readonly file?: string;
  readonly id?: string;
  /** Whether the Tab key passes over the link. */
  readonly skipped?: boolean;
}

/** A link to a file beside this page, to an element's id, or to both. */
export function localLink({ file = "", id, skipped }: LocalTarget, label: HtmlContent): Html {
  const fragment = id === undefined ? "" : `#${encodeURIComponent(id)}`;
  const address = encodeURIComponent(file) + fragment;
  return skipped
    ? html`<a href="${address}" tabindex="-1">${label}</a>`
    : html`<a href="${address}">${label}</a>`;
}

export function joined(items: readonly HtmlContent[], separator: HtmlContent = ", "): HtmlContent {
  return items.map((item, index) => [index > 0 && separator, item]);
}
