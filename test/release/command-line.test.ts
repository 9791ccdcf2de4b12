import { expect, test } from "vitest";
import { content } from "../support/cli.ts";
import { makeTree, profile, scratch } from "../support/tree.ts";
import { expectStillOffered } from "./offered.ts";

/** The help lists it nowhere, but the completion scripts that users have saved call it. */
const HIDDEN_COMMAND = "complete";

/** The entries under a heading of the help, each as its term and its description on one line. */
function entriesUnder(heading, help) {
  const section = new RegExp(`^${heading}:\\n((?: .*\\n)+)`, "m").exec(help)?.[1] ?? "";
  const lines = section.replace(/\n {3,}/g, " ").split("\n");
  return lines.filter(Boolean).map((line) => line.trim().split(/ {2,}/));
}

function choicesAndDefault(description = "") {
  const choices = JSON.parse(`[${/choices: ("[^"]*"(?:, "[^"]*")*)/.exec(description)?.[1] ?? ""}]`);
  const fallback = /default: ("[^"]*"|\d+)\)$/.exec(description)?.[1];
  return [
    ...choices.map((choice) => `choice=${choice}`),
    ...(fallback ? [`default=${JSON.parse(fallback)}`] : []),
  ];
}

/** What the help says of a command and of all below it. Arguments go by position, as callers never name them. */
function* surfaceOf(words) {
  const command = ["content", ...words].join(" ");
  const { status, stdout: help, stderr } = content(".", [...words, "--help"]);
  expect(status, stderr).toBe(0);
  // For a command that does not exist, the help is that of its parent.
  const usage = new RegExp(`^Usage: ${command}(?:\\|\\S+)? (.*)`).exec(help)?.[1];
  if (usage === undefined) return;
  yield [command, ["command"]];

  const descriptions = entriesUnder("Arguments", help).map(([, description]) => description);
  const terms = usage.split(" ").filter((term) => !["[options]", "[command]"].includes(term));
  for (const [index, term] of terms.entries()) {
    const traits = [
      "argument",
      term.startsWith("[") ? "optional" : [],
      term.includes("...") ? "several" : [],
    ];
    yield [`${command} #${index + 1}`, [...traits.flat(), ...choicesAndDefault(descriptions[index])]];
  }

  for (const [term, description] of ["Options", "Global Options"].flatMap((each) =>
    entriesUnder(each, help),
  )) {
    const [, names, value] = /^(.*?)(?: ([<[].*))?$/.exec(term);
    const flags = names.split(", ");
    const traits = [value ? "value" : "switch", value?.includes("...") ? "several" : []].flat();
    for (const flag of flags.filter((name) => name.startsWith("--"))) {
      const others = flags.filter((name) => name !== flag);
      yield [`${command} ${flag}`, [...others, ...traits, ...choicesAndDefault(description)]];
    }
  }

  for (const [term] of entriesUnder("Commands", help)) {
    for (const name of term.split(" ")[0].split("|")) {
      if (name === "help") yield [`${command} help`, ["command"]];
      else yield* surfaceOf([...words, name]);
    }
  }
}

test("every command, argument and flag is still there", () => {
  expectStillOffered("command-line", new Map([...surfaceOf([]), ...surfaceOf([HIDDEN_COMMAND])]));
});

test("--version prints a version and nothing else", () => {
  expect(content(".", ["--version"])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^\d+\.\d+\.\S+\n$/),
  });
});

test.each([
  [0, "build --product acme"],
  [1, "build --product broken"],
  [2, "build --product absent"],
  [2, "build"],
  [2, "build --no-such-flag"],
  [2, "no-such-command"],
  [2, "diff only-one.xml"],
  [2, "lint --format no-such-format"],
])("exit code %i: content %s", (expected, line) => {
  const root = makeTree({
    "products/broken/product.yml": "product: broken\nfull_name: Broken Linux\n",
    "products/broken/profiles/base.profile": profile(["absent"]),
  });
  const { status, stderr } = content(root, line.split(" "));
  expect(status, stderr).toBe(expected);
  expect(stderr.includes("error")).toBe(expected !== 0);
});

// The help gives these choices only in prose.
test.each(["option-renamed", "config-moved", "feature-removed", "feature-added", "behavior-changed"])(
  "changes record --kind %s",
  (kind) => {
    const root = makeTree({ "content/components/daemon.yml": "name: daemon\nrules: [foo]\n" });
    const args = [
      "changes",
      "record",
      "daemon",
      "--version",
      "9",
      "--kind",
      kind,
      "--summary",
      "It changed.",
    ];
    expect(content(root, [...args, "--dry-run"]).stdout).toContain(`kind: ${kind}`);
  },
);

test("--root names a tree elsewhere, before or after the command", () => {
  const [root, command] = [
    ["--root", makeTree()],
    ["product", "show", "acme"],
  ];
  for (const args of [
    [...root, ...command],
    [...command, ...root],
  ])
    expect(content(scratch(), args).stdout).toContain("Acme Linux");
});
