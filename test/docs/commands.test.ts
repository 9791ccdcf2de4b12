// Runs the `console` blocks of two pages, and holds each command to the status and output that its page shows.
import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { BIN } from "../support/cli.ts";
import { DEBIAN_TOOLS } from "../support/debian-root.ts";
import { describeWith } from "../support/tools.ts";
import { scratch } from "../support/tree.ts";

/** A command: a here-document, or a line with its continuations. What follows is its output. */
const STEP = /^(.*<<'EOF'\n[^]*?\nEOF|(?:.*\\\n)*.*)\n([^]*)$/;

function stepsOf(name) {
  const page = readFileSync(new URL(`../../docs/${name}`, import.meta.url), "utf8");
  return [...page.matchAll(/^```console\n([^]*?)^```$/gm)]
    .flatMap(([, block]) => block.split(/^\$ /m).slice(1))
    .map((text) => {
      const [, command, output] = STEP.exec(text);
      return {
        command,
        statuses: (/# exits (\d+(?: or \d+)*)$/.exec(command)?.[1] ?? "0").split(" or ").map(Number),
        shown: output.split("\n").filter((line) => line !== "" && line !== "..."),
      };
    });
}

/** The first of the lines shown that the output lacks, in their order. `...` matches any text. */
function firstMissing(shown, output) {
  // OpenSCAP puts a carriage return between a label and its value.
  const lines = output.replaceAll("\r", "").split("\n");
  let next = 0;
  return shown.find((line) => {
    const parts = line.split("...").map((part) => part.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"));
    const pattern = new RegExp(`^${parts.join(".*")}$`);
    next = lines.findIndex((each, index) => index >= next && pattern.test(each)) + 1;
    return next === 0;
  });
}

function follow(steps) {
  const home = scratch();
  mkdirSync(join(home, "bin"));
  symlinkSync(BIN, join(home, "bin/content"));
  // A suite that reaches `sudo` is root already.
  writeFileSync(join(home, "bin/sudo"), '#!/bin/sh\nexec "$@"\n', { mode: 0o755 });
  const env = {
    HOME: home,
    // The throwaway roots stay in the usual cache, as they are slow to make.
    XDG_CACHE_HOME: process.env.XDG_CACHE_HOME || join(homedir(), ".cache"),
    PATH: [join(home, "bin"), dirname(process.execPath), process.env.PATH].join(":"),
    GIT_CONFIG_NOSYSTEM: "1",
    GIT_AUTHOR_NAME: "Author",
    GIT_AUTHOR_EMAIL: "author@example.org",
    GIT_COMMITTER_NAME: "Author",
    GIT_COMMITTER_EMAIL: "author@example.org",
  };

  let cwd = home;
  for (const { command, statuses, shown } of steps) {
    // Descriptor 3 carries the working folder from one command's shell to the next.
    const script = `exec 2>&1; trap 'printf %s "$PWD" >&3' EXIT\n${command}`;
    const stdio = ["ignore", "pipe", "ignore", "pipe"] as const;
    const result = spawnSync("bash", ["-c", script], { cwd, env, encoding: "utf8", stdio: [...stdio] });
    const transcript = `$ ${command}\n${result.stdout}`;
    expect(statuses, transcript).toContain(result.status);
    expect(firstMissing(shown, result.stdout), transcript).toBeUndefined();
    cwd = result.output[3];
  }
}

test("shown output must match whole lines, in order", () => {
  expect(firstMissing(["a ... [c]", "d"], "a b [c]\nx\nd")).toBeUndefined();
  expect(firstMissing(["d", "x"], "x\nd")).toBe("x");
  expect(firstMissing(["0 findings"], "10 findings")).toBe("0 findings");
});

describeWith(["git"], "the walk-through", () => {
  test("its commands end and print as the page says", () => {
    const steps = stepsOf("walkthrough.md");
    expect(steps.at(-1).command).toMatch(/^content compat /);
    follow(steps);
  });
});

test("getting started: the commands that need no root end and print as the page says", () => {
  const steps = stepsOf("getting-started.md").filter(({ command }) => !command.startsWith("sudo "));
  expect(steps.at(-1).command).toMatch(/^content build /);
  follow(steps);
});

describeWith([...DEBIAN_TOOLS, "oscap"], "getting started", () => {
  test("its rule passes its scenarios, and the scanner evaluates it", () => {
    const steps = stepsOf("getting-started.md");
    expect(steps.at(-1).command).toMatch(/^sudo oscap xccdf eval /);
    // The scan is of this machine, so it must only read.
    expect(steps.filter(({ command }) => command.includes("--remediate"))).toEqual([]);
    follow(steps);
  });
});
