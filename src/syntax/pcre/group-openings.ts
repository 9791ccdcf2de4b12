/** Everything that starts with "(": the opening of a group, or an item that is complete in itself. */
import type { Cursor, Options } from "./cursor.ts";
import type { Atom, Condition, Group, Reference } from "./nodes.ts";
import { CLOSERS, readName, readNumber, readRequiredName } from "./references.ts";

export interface Opening {
  kind: "opening";
  role: Group["role"];
  captures?: boolean;
  name?: string;
  condition?: Condition;
  /** True for `(?|`, in which every branch numbers its groups from the same start. */
  resetsNumbers?: boolean;
}

const VERB = /\*(?=[a-z:])([a-z]*)(?::([^)]*))?(\)?)/iy;
const VERB_ARGUMENTS = new Map<string, "required" | "optional" | "none">([
  ["", "required"],
  ["MARK", "required"],
  ["PRUNE", "optional"],
  ["SKIP", "optional"],
  ["THEN", "optional"],
  ["ACCEPT", "none"],
  ["COMMIT", "none"],
  ["F", "none"],
  ["FAIL", "none"],
]);
const LONGEST_VERB_ARGUMENT = 255;
const LARGEST_CALLOUT = 255;
const CALLOUT = /C(\d*)\)/y;
const ASSERTION_AS_CONDITION = /(?:\(\?C\d*\))?\(\?<?[=!]/y;
const OPTION_LETTERS = /[imsxJUX-]*/y;
const CONDITION_NAME = /[a-z_]\w*/iy;
const OPTIONS: Readonly<Record<string, keyof Options>> = {
  x: "extended",
  X: "strictEscapes",
  J: "sharedNames",
};

/** Reads from a "(". An option setting changes `cursor.options`, and counts as a marker. */
export function readOpening(cursor: Cursor): Opening | Atom | Reference {
  const offset = cursor.at++;
  if (cursor.take("?")) return readExtension(cursor, offset);
  return readVerb(cursor, offset) ?? { kind: "opening", role: "plain", captures: true };
}

/** Reads what follows "(?". */
function readExtension(cursor: Cursor, offset: number): Opening | Atom | Reference {
  if (cursor.take(":") || cursor.take(">")) return { kind: "opening", role: "plain" };
  if (cursor.take("|")) return { kind: "opening", role: "plain", resetsNumbers: true };
  if (cursor.take("=") || cursor.take("!")) return { kind: "opening", role: "lookahead" };
  if (cursor.take("<=") || cursor.take("<!")) return { kind: "opening", role: "lookbehind" };
  if (cursor.sees("("))
    return { kind: "opening", role: "conditional", condition: readCondition(cursor, offset) };
  if (cursor.take("<")) return named(readRequiredName(cursor, offset, ">"));
  if (cursor.take("P<") || cursor.take("'")) {
    const name = readName(cursor, offset, cursor.peek(-1) === "<" ? ">" : "'");
    if (name === "") cursor.notInPcre2(offset, "this group's name is empty");
    return named(name);
  }
  if (cursor.take("P="))
    return { kind: "backReference", offset, target: readRequiredName(cursor, offset, ")") };
  if (cursor.take("P>") || cursor.take("&"))
    return { kind: "call", offset, target: readRequiredName(cursor, offset, ")") };
  const target = cursor.take("R)") ? 0 : readNumber(cursor, offset, ")");
  if (target !== undefined) return { kind: "call", offset, target };
  const callout = cursor.takeMatch(CALLOUT);
  if (!callout) return readOptions(cursor, offset);
  if (Number(callout[1]) > LARGEST_CALLOUT)
    cursor.fail(offset, `a callout's number is at most ${LARGEST_CALLOUT}`);
  return { kind: "marker", offset, size: 6 };
}

function named(name: string): Opening {
  return { kind: "opening", role: "plain", captures: true, name };
}

function readOptions(cursor: Cursor, offset: number): Opening | Atom {
  const letters = cursor.takeMatch(OPTION_LETTERS)?.[0] ?? "";
  if (/X|-.*-/.test(letters)) cursor.notInPcre2(offset, `"${letters}" is not a setting of options`);
  const options = { ...cursor.options };
  let value = true;
  for (const letter of letters) {
    const option = OPTIONS[letter];
    if (option) options[option] = value;
    if (letter === "-") value = false;
  }
  cursor.options = options;
  if (cursor.take(":")) return { kind: "opening", role: "plain" };
  if (cursor.take(")")) return { kind: "marker", offset, size: 0 };
  if (cursor.done) cursor.fail(offset, 'this "(" has no closing ")"');
  cursor.takeCodePoint();
  return cursor.fail(offset, `${cursor.quoteFrom(offset)} starts no kind of group and sets no option`);
}

/** Leaves an assertion unread, as it is a group like any other. */
function readCondition(cursor: Cursor, offset: number): Condition | undefined {
  if (cursor.seesMatch(ASSERTION_AS_CONDITION)) return undefined;
  cursor.at++;
  const number = readNumber(cursor, offset, ")");
  if (number === 0) cursor.fail(offset, "a condition cannot test group 0");
  if (number !== undefined) return { target: number, bare: false };

  const closer = cursor.sees("{") ? "" : (CLOSERS[cursor.peek()] ?? "");
  if (closer) cursor.at++;
  else cursor.take("R&");
  const name = cursor.takeMatch(CONDITION_NAME)?.[0];
  if (name === undefined || !cursor.take(`${closer})`))
    cursor.fail(offset, 'after "(?(" must come an assertion, or a group\'s number or name and ")"');
  return { target: name, bare: closer === "" };
}

function readVerb(cursor: Cursor, offset: number): Atom | undefined {
  const match = cursor.takeMatch(VERB);
  if (!match) return undefined;
  const [, name = "", argument = "", closed] = match;
  const wanted = VERB_ARGUMENTS.get(name);
  if (!wanted || !closed)
    cursor.fail(
      offset,
      `${cursor.quoteFrom(offset)} is not a verb such as "(*SKIP)"; for a plain "*", write "\\*"`,
    );
  if (wanted === "required" && !argument)
    cursor.fail(offset, `"(*${name})" needs a name, as in "(*${name}:name)"`);
  if (wanted === "none" && argument) cursor.fail(offset, `"(*${name})" takes no name`);
  if (Buffer.byteLength(argument) > LONGEST_VERB_ARGUMENT)
    cursor.fail(offset, `the name in a verb is at most ${LONGEST_VERB_ARGUMENT} bytes long`);
  return { kind: name === "ACCEPT" ? "accept" : "marker", offset, size: 1 };
}
