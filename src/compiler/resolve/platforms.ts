import { ContentError } from "../../base/diagnostics/diagnostic.ts";
import { didYouMean } from "../../base/diagnostics/suggest.ts";
import { type Atom, atomsOf, type Expression, expressionId } from "../../model/applicability/expression.ts";
import { expressionKey, normalize } from "../../model/applicability/normalize.ts";
import { ExpressionError, parseExpression } from "../../model/applicability/parse.ts";
import type { CpeItem, Mention } from "../../model/content.ts";
import type { Platform } from "../../model/resolved.ts";
import { placeOf } from "../../tree/read/document.ts";
import { errorAt } from "../../tree/read/place.ts";
import type { Reader } from "../../tree/reader.ts";
import type { Sources } from "../load/sources.ts";

/** The platforms that a product's rules and groups name. Expressions that mean the same share one. */
export class Platforms {
  /** What an expression can name: the tree's items, and the CPEs of the products that share the benchmark. */
  readonly items: ReadonlyMap<string, CpeItem>;
  readonly #reader: Reader;
  readonly #brokenItems: ReadonlySet<string>;
  readonly #byText = new Map<string, Platform>();
  readonly #byKey = new Map<string, Platform>();
  readonly #ids = new Set<string>();

  constructor(reader: Reader, { summary, product, cpeItems }: Sources) {
    const siblings = summary.products.filter(
      ({ id, guideDirs }) => id !== product.id && guideDirs[0] === product.guideDirs[0],
    );
    const items = [...[...siblings, product].flatMap(({ cpes }) => cpes), ...cpeItems.byId.values()];
    this.items = new Map(items.map((item) => [item.id, item]));
    this.#reader = reader;
    this.#brokenItems = cpeItems.broken;
  }

  get all(): Platform[] {
    return [...this.#byKey.values()];
  }

  /** Mistakes are reported, and their platforms left out. */
  resolve(mentions: readonly Mention[]): Platform[] {
    const platforms = mentions.flatMap(
      (mention) => this.#byText.get(mention.text) ?? this.#reader.attempt(() => this.#add(mention)) ?? [],
    );
    return [...new Set(platforms)];
  }

  /** The platform for an expression made of those that `resolve` gave. */
  of(source: Expression): Platform {
    const expression = normalize(source);
    const key = expressionKey(expression);
    const platform = this.#byKey.get(key) ?? { id: this.#unusedId(expression), expression };
    this.#byKey.set(key, platform);
    return platform;
  }

  #add(mention: Mention): Platform {
    const expression = this.#parse(mention);
    for (const atom of atomsOf(expression)) this.#check(atom, mention);
    const platform = this.of(expression);
    this.#byText.set(mention.text, platform);
    return platform;
  }

  #unusedId(expression: Expression): string {
    const stem = expressionId(expression).replace(/[^\w.-]/g, "_");
    let id = stem;
    for (let count = 2; this.#ids.has(id); count++) id = `${stem}_${count}`;
    this.#ids.add(id);
    return id;
  }

  #parse({ text, origin }: Mention): Expression {
    try {
      return parseExpression(text);
    } catch (cause) {
      if (!(cause instanceof ExpressionError)) throw cause;
      const place = placeOf(this.#reader, origin, "value", text.slice(cause.offset));
      throw new ContentError(
        errorAt(place, "platform-syntax", `cannot read this platform: ${cause.message}`),
      );
    }
  }

  #check(atom: Atom, { origin }: Mention): void {
    if (this.#brokenItems.has(atom.name)) throw new ContentError();
    const unknown = unknownPartOf(atom, this.items);
    if (!unknown) return;
    const { word, message, known } = unknown;
    const place = placeOf(this.#reader, origin, "value", word);
    throw new ContentError(errorAt(place, "unknown-platform", message, didYouMean(word, known)));
  }
}

/** What the items do not allow in an atom: the word at fault, and the words that could stand in its place. */
export function unknownPartOf(
  { name, argument, versions }: Atom,
  items: ReadonlyMap<string, CpeItem>,
): { word: string; message: string; known: readonly string[] } | undefined {
  const item = items.get(name);
  if (!item) return { word: name, message: `no platform "${name}"`, known: [...items.keys()] };
  const known = Object.keys(item.args);
  if (argument === undefined && known.length > 0)
    return { word: name, message: `"${name}" needs an argument, as in ${name}[${known[0]}]`, known: [] };
  if (argument !== undefined && !known.includes(argument)) {
    const message = `"${name}" has no argument "${argument}"; its arguments are declared in ${item.origin.file}`;
    return { word: argument, message, known };
  }
  if (versions.length > 0 && !item.versioned)
    return { word: name, message: `"${name}" has no version to compare`, known: [] };
  return undefined;
}
