import type { Bytes } from "./bytes.ts";
import { inAction } from "./errors.ts";
import { evaluate, setVariables } from "./evaluate.ts";
import { format } from "./print.ts";
import { Scope } from "./scope.ts";
import type { Body, Branch, Statement } from "./syntax.ts";
import { isList, isTrue, unsupportedUse, type Value, type Variables } from "./values.ts";
import type { Spend } from "./work.ts";

/** A `break` or `continue` on its way out to its `range`. */
type Jump = "break" | "continue" | undefined;

interface Output {
  readonly parts: Bytes[];
  readonly spend: Spend;
}

export function run(body: Body, variables: Variables, spend: Spend): Bytes {
  const scope = new Scope(variables);
  scope.declare("$", variables);
  const parts: Bytes[] = [];
  runBody(body, scope, { parts, spend });
  return parts.join("");
}

function runBody(body: Body, scope: Scope, output: Output): Jump {
  for (const statement of body) {
    const jump = runStatement(statement, scope, output);
    if (jump) return jump;
  }
  return undefined;
}

function runStatement(statement: Statement, scope: Scope, output: Output): Jump {
  switch (statement.kind) {
    case "text":
      write(statement.text, output);
      return undefined;
    case "action":
      inAction(statement.source, () => {
        const value = evaluate(statement.pipeline, scope, output.spend);
        if (statement.pipeline.variables.length === 0) write(format(value), output);
      });
      return undefined;
    case "break":
    case "continue":
      return statement.kind;
    case "if":
    case "with": {
      const block = new Scope(scope.dot, scope);
      for (const { source, pipeline, body } of statement.branches) {
        const value = inAction(source, () => evaluate(pipeline, block, output.spend));
        if (inAction(source, () => isTrue(value)))
          return runBody(body, statement.kind === "with" ? new Scope(value, block) : block, output);
      }
      return runBody(statement.otherwise, block, output);
    }
    case "range":
      return runRange(statement.loop, statement.otherwise, new Scope(scope.dot, scope), output);
  }
}

function runRange({ source, pipeline, body }: Branch, otherwise: Body, block: Scope, output: Output): Jump {
  const hasIndex = pipeline.variables.length > 1;
  const items = inAction(source, () => itemsOf(evaluate(pipeline, block, output.spend), hasIndex));
  let index = 0n;
  for (const item of items) {
    output.spend(0);
    setVariables(pipeline, hasIndex ? [index, item] : [item], block);
    index++;
    if (runBody(body, new Scope(item, block), output) === "break") break;
  }
  if (index > 0n) return undefined;
  // In Go, a `break` in the `else` ends this range, but a `continue` there is for the one around it.
  return runBody(otherwise, block, output) === "continue" ? "continue" : undefined;
}

function itemsOf(value: Value, hasIndex: boolean): Iterable<Value> {
  if (isList(value)) return value;
  if (typeof value === "bigint" && !hasIndex) return integersBelow(value);
  throw unsupportedUse(hasIndex ? "a range with two variables" : "a range", value);
}

function* integersBelow(limit: bigint): Generator<bigint> {
  for (let integer = 0n; integer < limit; integer++) yield integer;
}

function write(text: Bytes, { parts, spend }: Output): void {
  spend(text.length);
  parts.push(text);
}
