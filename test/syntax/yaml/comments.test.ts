import { expect, test } from "vitest";
import { parseYaml } from "../../../src/syntax/yaml/index.ts";

function cutOff(text) {
  const slips = [];
  parseYaml(text, slips);
  return slips.map(({ start, end }) => text.slice(start, end));
}

test.each([
  ["a: grep -q ' # x' /etc/y", "# x' /etc/y"],
  ['a: echo "b #c" >> /etc/y', '#c" >> /etc/y'],
  ["a: ^[ #]*Banner", "#]*Banner"],
  ["a: echo ${b ##*/}", "##*/}"],
  ["a: ^b # .*$", "# .*$"],
  [String.raw`a: b\s* #\s*c`, String.raw`#\s*c`],
  ["a: sed -i s/b #c/d/ /etc/y", "#c/d/ /etc/y"],
  ["- Meets requirement #3 of the policy", "#3 of the policy"],
  ["a: #Banner none\nb: 1", "#Banner none"],
  ["a: #", "#"],
])("the rest of a value is told from a comment: %s", (text, lost) => expect(cutOff(text)).toEqual([lost]));

test.each([
  "a: b # c",
  "a: b c #d",
  "- some_rule #1234",
  "a: Don't do it # it's bad",
  "a: f(b) # (c)",
  "a: ^b$ # ends in $",
  "a: b #https://example.com/c",
  "a: # none yet",
  "a: #TODO",
  "a: #list\n  - b",
  "a: #list\n- b",
  "a: 'b #c/' #d/",
  "a: |\n  b ' #c'",
])("a comment is left alone: %j", (text) => expect(cutOff(text)).toEqual([]));
