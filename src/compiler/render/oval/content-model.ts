/** An element that may stand in another. */
export interface ChildRule {
  /** With its family, as in "unix.filepath". */
  readonly name: string;
  readonly type: string;
  /** It may have `xsi:nil`. */
  readonly nillable: boolean;
  /** It may be empty, whatever its type, as the schema has a value for it. */
  readonly defaulted: boolean;
  /** No two of its `<field>` elements may have the same name. */
  readonly distinctFields: boolean;
}

/** A point between two children. It leads on by taking a child, or to any of `orElse` by taking none. */
interface Point {
  readonly take?: { readonly name: string; readonly to: Point };
  readonly orElse: Point[];
}

/** Builds the points for a part of the notation, given the point that comes after it. */
type Part = (after: Point) => Point;

/** Why a list of children does not fit. `at` is the index of the first that does not, or the list's length. */
export type Misfit = { readonly at: number; readonly expected: readonly string[] } & (
  | { readonly reason: "missing"; readonly anyOf: readonly string[] }
  | { readonly reason: "too many" }
  | { readonly reason: "too late" | "too early" | "excluded"; readonly other: string }
);

/**
 * Which children an element may have, in which order and how often. The notation is that of regular expressions, with
 * `name:type:flags` for each child: `a:A? (b:B | c:C d:D) e:E*`. XML Schema guarantees that a name never leads two ways.
 */
export class ContentModel {
  readonly rules = new Map<string, ChildRule>();
  readonly #end: Point = { orElse: [] };
  readonly #start: Point;
  readonly #moves = new Map<Point, Map<string, Point>>();

  constructor(notation: string) {
    const tokens = notation.match(/[()|?*+]|[^\s()|?*+]+/g) ?? [];
    this.#start = this.#readChoice(tokens)(this.#end);
  }

  /** All names must be among `rules`. */
  misfit(names: readonly string[]): Misfit | undefined {
    let point = this.#start;
    let at = 0;
    for (const name of names) {
      const next = this.#movesFrom(point).get(name);
      if (!next) return this.#explain(names, at, point);
      point = next;
      at++;
    }
    if (this.#movesFrom(point).has("")) return undefined;
    return { at, expected: this.#expected(point), reason: "missing", anyOf: this.#firstSteps(point, "") };
  }

  #explain(names: readonly string[], at: number, point: Point): Misfit {
    const [name = "", earlier] = [names[at], names.slice(0, at)];
    const found = { at, expected: this.#expected(point) };
    const needed = this.#firstSteps(point, name);
    if (needed.length > 0) {
      const other = needed.find((each) => names.includes(each, at));
      return other
        ? { ...found, reason: "too early", other }
        : { ...found, reason: "missing", anyOf: needed };
    }
    const other = earlier.find((each) => each !== name && this.#mayPrecede(name, each));
    if (other && !earlier.includes(name)) return { ...found, reason: "too late", other };
    if (earlier.includes(name)) return { ...found, reason: "too many" };
    const rival = earlier.find((each) => !this.#mayPrecede(each, name));
    return { ...found, reason: "excluded", other: rival ?? earlier.at(-1) ?? name };
  }

  #expected(point: Point): string[] {
    return [...this.#movesFrom(point).keys()].filter(Boolean);
  }

  /** The children with which a way from here to `goal` can start, leaving out those that are optional. */
  #firstSteps(point: Point, goal: string): string[] {
    const ways = [...this.#movesFrom(point)].filter(([name, to]) => name && this.#leadsTo(to, goal));
    const isOptional = (to: Point): boolean =>
      ways.some(([name, next]) => next !== to && this.#movesFrom(to).get(name) === next);
    const needed = ways.filter(([, to]) => !isOptional(to));
    return (needed.length > 0 ? needed : ways).map(([name]) => name);
  }

  #mayPrecede(first: string, second: string): boolean {
    return this.#reachableFrom(this.#start).some((point) => {
      const next = this.#movesFrom(point).get(first);
      return next !== undefined && this.#leadsTo(next, second);
    });
  }

  #leadsTo(point: Point, name: string): boolean {
    return this.#reachableFrom(point).some((each) => this.#movesFrom(each).has(name));
  }

  #reachableFrom(start: Point): Point[] {
    const points = new Set([start]);
    for (const point of points) for (const next of this.#movesFrom(point).values()) points.add(next);
    return [...points];
  }

  /** Where each child that may come next leads. The empty name stands for the end tag. */
  #movesFrom(start: Point): ReadonlyMap<string, Point> {
    const known = this.#moves.get(start);
    if (known) return known;
    const moves = new Map<string, Point>();
    const seen = new Set<Point>();
    const visit = (point: Point): void => {
      if (seen.has(point)) return;
      seen.add(point);
      if (point === this.#end) moves.set("", point);
      if (point.take) moves.set(point.take.name, point.take.to);
      point.orElse.forEach(visit);
    };
    visit(start);
    this.#moves.set(start, moves);
    return moves;
  }

  /** Reads up to and including a closing bracket. */
  #readChoice(tokens: string[]): Part {
    let sequence: Part[] = [];
    const choices = [sequence];
    for (let token = tokens.shift(); token && token !== ")"; token = tokens.shift()) {
      if (token === "|") choices.push((sequence = []));
      else sequence.push(repeated(token === "(" ? this.#readChoice(tokens) : this.#child(token), tokens));
    }
    return (after) => ({
      orElse: choices.map((parts) => parts.reduceRight((next, part) => part(next), after)),
    });
  }

  #child(token: string): Part {
    const [name = "", type = "", ...flags] = token.split(":");
    this.rules.set(name, {
      name,
      type,
      nillable: flags.includes("nillable"),
      defaulted: flags.includes("defaulted"),
      distinctFields: flags.includes("distinctFields"),
    });
    return (to) => ({ take: { name, to }, orElse: [] });
  }
}

/** Applies the "?", "*" or "+" that may follow a part. */
function repeated(part: Part, tokens: string[]): Part {
  if (!["?", "*", "+"].includes(tokens[0] ?? "")) return part;
  const sign = tokens.shift();
  if (sign === "?") return (after) => ({ orElse: [part(after), after] });
  return (after) => {
    const again: Point = { orElse: [] };
    const first = part(again);
    again.orElse.push(first, after);
    return sign === "*" ? again : first;
  };
}
