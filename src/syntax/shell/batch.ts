/**
 * Many scripts in one run of Bash. The run passes only if each script is whole on its own: two broken ones cannot
 * cancel each other, as one that lacks a `fi` and one that has a `fi` too many would if they were merely joined.
 *
 * 1. Each script stands in a wrapper that it cannot close, so it closes nothing that it did not open. Whatever it
 *    leaves open is then still open at the end of the batch, which Bash reports. A script with no `esac` or `;;` cannot
 *    close a `case`. Any other is read in `( )` as well, and no token closes both.
 * 2. Markers follow each wrapper, and Bash must list them all. An open quote or here-document hides one, and so does
 *    an error at which Bash stops without a word, such as `[[ ]]`.
 */
import { randomUUID } from "node:crypto";
import { readWithBash, type BashOptions } from "./bash.ts";

type Wrapper = (script: string) => string;

// The ";" is an error in an array that was left open, where `esac` would pass for an element.
const inCase: Wrapper = (script) => `case x in x)\n${script}\nesac;`;
const inSubshell: Wrapper = (script) => `( :\n${script}\n);`;

export function allParse(scripts: readonly string[], options?: BashOptions): Promise<boolean> {
  const wrapped = scripts.flatMap((script) =>
    /esac|;[;&]/.test(script.replaceAll("\\\n", "")) ? [inCase(script), inSubshell(script)] : inCase(script),
  );
  return parseInTurn(wrapped, options);
}

/** Whether Bash accepts the texts one after another, and is reading commands again after each. */
export async function parseInTurn(texts: readonly string[], options?: BashOptions): Promise<boolean> {
  const unguessable = randomUUID().slice(0, 8);
  const expected: string[] = [];
  const marker = (): string => {
    const quoted = `"${unguessable}${expected.length}"`;
    expected.push(quoted);
    return `: $${quoted} # '\n`;
  };
  // Bash also lists markers inside an open `${` or `((`. But it knows no comments there, so the quote in the first
  // comment hides the second marker.
  const batch = texts.map((text) => `${text}\n${marker()}${marker()}`).join("");
  const { accepted, markers } = await readWithBash(batch, options);
  return accepted && expected.every((each) => markers.has(each));
}
