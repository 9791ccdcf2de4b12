import { warning } from "../../base/diagnostics/diagnostic.ts";
import { within, type Origin, type Prose } from "../../model/content.ts";
import { xccdfId } from "../../model/ids.ts";
import { xccdfElement } from "../../model/namespaces.ts";
import {
  checkCharacters,
  parseFragment,
  textOf,
  XmlError,
  type ParsedNode,
} from "../../syntax/xml/fragment.ts";
import { element, type Markup, type XmlNode } from "../../syntax/xml/nodes.ts";
import { writeInline } from "../../syntax/xml/write.ts";
import { placeOf } from "../../tree/read/document.ts";
import { errorAt, type Place } from "../../tree/read/place.ts";
import type { Reader } from "../../tree/reader.ts";
import { lossesOf, valuesIn, withoutTags, type Loss } from "./plain-text.ts";

interface ProseSource {
  readonly title: string;
  readonly description: string;
  readonly warnings?: readonly Readonly<Partial<Record<string, string>>>[];
}

const LOSS_WORDS: Readonly<Record<Loss["kind"], readonly [message: string, remedy: string]>> = {
  value: ["cannot show the value of a variable", "name the variable in words"],
  link: ["loses the address of a link", "write the address out in the text"],
  text: ['loses what stands between "<" and ">"', 'write "&lt;" and "&gt;" for those characters'],
};

function brief(text: string): string {
  const line = text.replace(/\s+/g, " ");
  return line.length > 80 ? `${line.slice(0, 77)}...` : line;
}

/** Turns the HTML-like text of one source file into XCCDF markup, and notes the variables that it shows. */
export class ProseReader {
  readonly variables = new Set<string>();
  readonly #reader: Reader;
  readonly #holderOf: (key: string) => Origin;

  /** A variant's keys stand in two places, so the origin may depend on the key. */
  constructor(reader: Reader, origin: Origin | ((key: string) => Origin)) {
    this.#reader = reader;
    this.#holderOf = typeof origin === "function" ? origin : () => origin;
  }

  /** The titles of groups and variables are plain text; those of rules and profiles are XML. */
  item({ title, description, warnings = [] }: ProseSource, titleIs: "text" | "xml"): Prose {
    return {
      title: titleIs === "xml" ? this.title(title) : writeInline(this.plain(title, "title")),
      description: this.markup(description, "description"),
      warnings: warnings.flatMap((warning, index) =>
        Object.entries(warning).map(([category, text = ""]) => ({
          category,
          text: this.markup(text, "warnings", index, category),
        })),
      ),
    };
  }

  /** XCCDF allows no formatting in a title. */
  title(text: string): Markup {
    this.#warnOfLosses(valuesIn(text), "a title", ["title"]);
    return writeInline(this.#parse(text, ["title"]).map(textOf).join(""));
  }

  markup(text: string, ...path: Origin["path"]): Markup {
    return writeInline(...this.#parse(text, path).map((node) => this.#convert(node)));
  }

  /** For the one text in which XCCDF allows formatting, but no value of a variable. */
  markupWithoutValues(text: string, ...path: Origin["path"]): Markup {
    const losses = valuesIn(text);
    this.#warnOfLosses(losses, "a notice", path);
    return this.markup(
      losses.reduce((rest, loss) => rest.replace(loss.text, ""), text),
      ...path,
    );
  }

  /** The steps of a manual check, as plain text. */
  steps(text: string, ...path: Origin["path"]): string {
    this.#warnOfLosses(lossesOf(text), "a manual check", path);
    return this.#parse(withoutTags(text), path).map(textOf).join("");
  }

  /** The clause of a manual check is taken as it is written, so a `<sub>` shows as a tag and not as its value. */
  clause(text: string, ...path: Origin["path"]): string {
    this.#warnOfLosses(valuesIn(text), "a manual check", path);
    return this.plain(text, ...path);
  }

  plain(text: string, ...path: Origin["path"]): string {
    this.#check(text, path, checkCharacters);
    return text;
  }

  #warnOfLosses(losses: readonly Loss[], holder: string, path: Origin["path"]): void {
    for (const { text, kind } of new Map(losses.map((loss) => [loss.text, loss])).values()) {
      const { location, notes } = this.#placeOf(path, text.split("\n", 1)[0]);
      const [message, remedy] = LOSS_WORDS[kind];
      this.#reader.report(
        warning("lost-text", `${holder} ${message}: ${brief(text)}`, location, [remedy, ...notes]),
      );
    }
  }

  #placeOf(path: Origin["path"], text: string | undefined): Place {
    return placeOf(this.#reader, within(this.#holderOf(String(path[0])), ...path), "value", text);
  }

  #parse(text: string, path: Origin["path"]): ParsedNode[] {
    return this.#check(text, path, parseFragment) ?? [];
  }

  /** A mistake is reported, not thrown, so that those in the rest of the file are found too. */
  #check<T>(text: string, path: Origin["path"], read: (text: string) => T): T | undefined {
    try {
      return read(text);
    } catch (cause) {
      if (!(cause instanceof XmlError)) throw cause;
      const rest = text.slice(cause.offset).split("\n", 1)[0]?.slice(0, 12).trimEnd();
      this.#reader.report(errorAt(this.#placeOf(path, rest), "xml", `${String(path[0])}: ${cause.message}`));
      return undefined;
    }
  }

  #convert(node: ParsedNode): XmlNode {
    if (typeof node === "string") return node;
    const name = node.name.slice(node.name.indexOf(":") + 1);
    const { idref } = node.attributes;
    if (name === "sub" && idref) {
      this.variables.add(idref);
      return xccdfElement("sub", {
        idref: xccdfId({ idNamespace: this.#reader.product("idNamespace") }, "value", idref),
        use: "legacy",
      });
    }
    const attributes = Object.entries(node.attributes).filter(
      ([key]) => key !== "xmlns" && !/^(?!xml:).*:/.test(key),
    );
    const children = node.children.map((child) => this.#convert(child));
    return element(`html:${name === "tt" ? "code" : name}`, Object.fromEntries(attributes), children);
  }
}
