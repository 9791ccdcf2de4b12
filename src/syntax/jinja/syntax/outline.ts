import { tagsIn } from "../tags.ts";

export interface Extent {
  start: number;
  end: number;
}

export interface MacroExtent extends Extent {
  name: string;
  /** Inside a block such as `if`, so that it exists only once the statements around it have run. */
  conditional: boolean;
}

export interface Outline {
  macros: MacroExtent[];
  /** The stretches between macros that hold other tags. */
  statements: Extent[];
}

const MACRO_NAME = /^macro\s+([^\s(]+)/;

/**
 * Finds the top-level macros of a file without parsing them. It never fails: a malformed tag is
 * stepped over, and the parser reports it when the extent that holds it is read.
 */
export function outline(text: string): Outline {
  const result: Outline = { macros: [], statements: [] };
  const open: { macro: MacroExtent; inner: MacroExtent[] }[] = [];
  let statements: Extent | undefined;
  let depth = 0;

  for (const { kind, start, end, code, keyword, nesting, malformed } of tagsIn(text)) {
    if (kind === "comment" && !malformed) continue;
    const name = keyword === "macro" ? MACRO_NAME.exec(code)?.[1] : undefined;

    if (open.length === 0) {
      if (name !== undefined && depth === 0) {
        statements = undefined;
      } else {
        if (!statements) result.statements.push((statements = { start, end }));
        if (nesting === "opens" && keyword !== "macro") depth++;
        else if (nesting === "closes" && keyword !== "endmacro") depth = Math.max(depth - 1, 0);
      }
    }
    if (statements) statements.end = malformed ? text.length : end;

    if (name !== undefined) {
      open.push({ macro: { name, start, end: text.length, conditional: depth > 0 }, inner: [] });
    } else if (keyword === "endmacro") {
      const closed = open.pop()?.macro;
      if (!closed) continue;
      closed.end = end;
      (open.at(-1)?.inner ?? result.macros).push(closed);
    }
  }
  // A macro that lacks its "endmacro" must not hide the ones after it.
  result.macros = result.macros.concat(open.flatMap(({ macro, inner }) => [macro, ...inner]));
  return result;
}
