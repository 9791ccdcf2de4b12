import { type Origin, type Prose, within } from "../../model/content.ts";
import { xccdfId } from "../../model/ids.ts";
import {
  checkCharacters,
  type ParsedNode,
  parseFragment,
  textOf,
  XmlError,
} from "../../syntax/xml/fragment.ts";
import { element, type Markup, type XmlNode } from "../../syntax/xml/nodes.ts";
import { writeInline } from "../../syntax/xml/write.ts";
import { placeOf } from "../../tree/read/document.ts";
import { errorAt } from "../../tree/read/place.ts";
import type { Reader } from "../../tree/reader.ts";

interface ProseSource {
  readonly title: string;
  readonly description: string;
  readonly warnings?: readonly Readonly<Partial<Record<string, string>>>[];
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
    return writeInline(this.#parse(text, ["title"]).map(textOf).join(""));
  }

  markup(text: string, ...path: Origin["path"]): Markup {
    return writeInline(...this.#parse(text, path).map((node) => this.#convert(node)));
  }

  withoutTags(text: string, ...path: Origin["path"]): string {
    return this.#parse(text.replace(/<\/?[^>]+>/g, ""), path)
      .map(textOf)
      .join("");
  }

  plain(text: string, ...path: Origin["path"]): string {
    this.#check(text, path, checkCharacters);
    return text;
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
      const place = placeOf(this.#reader, within(this.#holderOf(String(path[0])), ...path), "value", rest);
      this.#reader.report(errorAt(place, "xml", `${String(path[0])}: ${cause.message}`));
      return undefined;
    }
  }

  #convert(node: ParsedNode): XmlNode {
    if (typeof node === "string") return node;
    const name = node.name.slice(node.name.indexOf(":") + 1);
    const { idref } = node.attributes;
    if (name === "sub" && idref) {
      this.variables.add(idref);
      return element("sub", {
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
