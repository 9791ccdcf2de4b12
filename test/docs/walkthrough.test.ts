import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { BIN } from "../support/cli.ts";
import { describeWith } from "../support/tools.ts";
import { scratch } from "../support/tree.ts";

/** A command: a here-document, or a line with its continuations. What follows is its output. */
const STEP = /^(.*<<'EOF'\n[^]*?\nEOF|(?:.*\\\n)*.*)\n([^]*)$/;

function stepsOf(page) {
  return [...page.matchAll(/^```console\n([^]*?)^```$/gm)]
    .flatMap(([, block]) => block.split(/^\$ /m).slice(1))
    .map((text) => {
      const [, command, output] = STEP.exec(text);
      return {
        command,
        status: Number(/# exits (\d+)$/.exec(command)?.[1] ?? 0),
        shown: output.split("\n").filter((line) => line !== "" && line !== "..."),
      };
    });
}

/** The first of the lines shown that the output lacks, in their order. `...` matches any text. */
function firstMissing(shown, output) {
  const lines = output.split("\n");
  let next = 0;
  return shown.find((line) => {
    const parts = line.split("...").map((part) => part.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"));
    const pattern = new RegExp(`^${parts.join(".*")}$`);
    next = lines.findIndex((each, index) => index >= next && pattern.test(each)) + 1;
    return next === 0;
  });
}

test("shown output must match whole lines, in order", () => {
  expect(firstMissing(["a ... [c]", "d"], "a b [c]\nx\nd")).toBeUndefined();
  expect(firstMissing(["d", "x"], "x\nd")).toBe("x");
  expect(firstMissing(["0 findings"], "10 findings")).toBe("0 findings");
});

describeWith(["git"], "the walk-through", () => {
  test("its commands end and print as the page says", () => {
    const steps = stepsOf(readFileSync(new URL("../../docs/walkthrough.md", import.meta.url), "utf8"));
    expect(steps.at(-1).command).toMatch(/^content compat /);

    const home = scratch();
    mkdirSync(join(home, "bin"));
    symlinkSync(BIN, join(home, "bin/content"));
    const env = {
      HOME: home,
      PATH: [join(home, "bin"), dirname(process.execPath), process.env.PATH].join(":"),
      GIT_CONFIG_NOSYSTEM: "1",
      GIT_AUTHOR_NAME: "Author",
      GIT_AUTHOR_EMAIL: "author@example.org",
      GIT_COMMITTER_NAME: "Author",
      GIT_COMMITTER_EMAIL: "author@example.org",
    };

    let cwd = home;
    for (const { command, status, shown } of steps) {
      // Descriptor 3 carries the working folder from one command's shell to the next.
      const script = `exec 2>&1; trap 'printf %s "$PWD" >&3' EXIT\n${command}`;
      const stdio = ["ignore", "pipe", "ignore", "pipe"] as const;
      const result = spawnSync("bash", ["-c", script], { cwd, env, encoding: "utf8", stdio: [...stdio] });
      const actual = { status: result.status, missing: firstMissing(shown, result.stdout) };
      expect(actual, `$ ${command}\n${result.stdout}`).toEqual({ status, missing: undefined });
      cwd = result.output[3];
    }
  });
});
