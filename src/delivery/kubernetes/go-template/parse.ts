import type { Bytes } from "./bytes.ts";
import { inAction, refusal, Unexportable } from "./errors.ts";
import { type Names, parsePipeline } from "./parse-pipeline.ts";
import { type Action, scan } from "./scan.ts";
import { type Body, type Branch, MAX_DEPTH, type Statement, type Template } from "./syntax.ts";

/** Where in a template the parser is. */
interface Context extends Names {
  readonly pieces: Iterator<Bytes | Action>;
  readonly depth: number;
  readonly isInRange: boolean;
}

export function parse(source: Bytes): Template {
  const fields = new Set<Bytes>();
  const context = { pieces: scan(source), variables: new Set(["$"]), fields, depth: 0, isInRange: false };
  const { body, closer } = parseBody(context);
  if (closer) throw refusal(closer.source, "there is no open {{if}}, {{with}} or {{range}}");
  return { body, fieldNames: fields };
}

/** Reads up to an `else` or `end`, which it returns as `closer`, or to the end of the template. */
function parseBody(context: Context): { body: Body; closer?: Action } {
  const body: Statement[] = [];
  for (let next = context.pieces.next(); !next.done; next = context.pieces.next()) {
    const piece = next.value;
    if (typeof piece === "string") {
      if (piece) body.push({ kind: "text", text: piece });
    } else if (["else", "end"].includes(keywordOf(piece))) return { body, closer: piece };
    else body.push(parseStatement(piece, context));
  }
  return { body };
}

function parseStatement(action: Action, context: Context): Statement {
  const { source, tokens } = action;
  const keyword = keywordOf(action);
  if (keyword === "if" || keyword === "with" || keyword === "range")
    return parseBlock(keyword, action, context);
  if (keyword === "break" || keyword === "continue") {
    requireAlone(action);
    if (!context.isInRange) throw refusal(source, "it is outside a {{range}}");
    return { kind: keyword };
  }
  return { kind: "action", source, pipeline: inAction(source, () => parsePipeline(tokens, context)) };
}

function parseBlock(kind: "if" | "with" | "range", opener: Action, outer: Context): Statement {
  if (outer.depth >= MAX_DEPTH) throw new Unexportable(`{{${kind}}} is nested more than ${MAX_DEPTH} deep`);
  const context = { ...outer, depth: outer.depth + 1, variables: new Set(outer.variables) };
  const isRange = kind === "range";

  let closer = opener;
  const readBody = (isInRange: boolean): Body => {
    const read = parseBody({ ...context, isInRange });
    if (!read.closer) throw refusal(opener.source, "it has no {{end}}");
    closer = read.closer;
    return read.body;
  };
  const readBranch = ({ source, tokens }: Action, keywords: number): Branch => {
    const pipeline = inAction(source, () => parsePipeline(tokens.slice(keywords), context, isRange));
    return { source, pipeline, body: readBody(isRange || outer.isInRange) };
  };

  const first = readBranch(opener, 1);
  const branches = [first];
  while (!isRange && keywordOf(closer) === "else" && closer.tokens[1]?.text === kind)
    branches.push(readBranch(closer, 2));
  requireAlone(closer);
  const otherwise = keywordOf(closer) === "else" ? readBody(outer.isInRange) : [];
  if (keywordOf(closer) !== "end") throw refusal(closer.source, "expected {{end}}");
  requireAlone(closer);
  return isRange ? { kind, loop: first, otherwise } : { kind, branches, otherwise };
}

function keywordOf({ tokens }: Action): Bytes {
  return tokens[0]?.text ?? "";
}

function requireAlone({ source, tokens: [, extra] }: Action): void {
  if (extra) throw refusal(source, `unexpected ${extra.text}`);
}
