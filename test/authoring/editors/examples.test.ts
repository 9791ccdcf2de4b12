import { expect, test } from "vitest";
import { createProgram } from "../../../src/cli/program.ts";

const walk = (command) => [command, ...command.commands.flatMap(walk)];
const pathOf = (command) => (command.parent ? `${pathOf(command.parent)} ` : "") + command.name();

function examplesOf(command) {
  let help = "";
  command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
  help = help.replaceAll("\\\n", "");
  return /\nExamples:\n((?: {2}.*\n)+)/.exec(help)?.[1].trim().split(/\n +/) ?? [];
}

/** Parses a line as the real program does, and gives the command that would run or show its help. */
function commandOf(line) {
  const words = line.match(/(?:'[^']*'|"[^"]*"|[^\s'"])+/g);
  const end = words.findIndex((word) => /^[>|#]/.test(word));
  const args = words
    .slice(words.indexOf("content") + 1, end < 0 ? undefined : end)
    .map((word) => word.replace(/'([^']*)'|"([^"]*)"/g, "$1$2"));
  const program = createProgram(args);
  let reached;
  for (const command of walk(program)) {
    command.exitOverride().configureOutput({ writeOut: () => (reached = command), writeErr() {} });
    if (command.commands.length === 0) command.action(() => void (reached = command));
  }
  try {
    program.parse(args, { from: "user" });
  } catch (cause) {
    if (cause.code !== "commander.helpDisplayed") throw cause;
  }
  return pathOf(reached);
}

test.each(walk(createProgram([])).map((command) => [pathOf(command), examplesOf(command)]))(
  "%s has examples that parse",
  (path, examples) => {
    expect(examples.map(commandOf).filter((reached) => `${reached} `.startsWith(`${path} `))).not.toEqual([]);
  },
);

test.each([
  ["content biuld", /unknown command/],
  ["content lint --fast", /unknown option/],
  ["content lint --format xml", /Allowed choices/],
  ["content rule rename one", /missing required argument/],
])("%s would not pass as an example", (line, message) => {
  expect(() => commandOf(line)).toThrow(message);
});
