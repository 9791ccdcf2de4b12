import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { candidatesFor } from "../../../src/cli/completion-candidates.ts";
import { createProgram } from "../../../src/cli/program.ts";
import { BIN } from "../../support/cli.ts";
import { makeTree } from "../../support/tree.ts";

const complete = (line) => candidatesFor(createProgram([]), line.split(" "));

test.each([
  ["comp", ["compat", "completion", "component"]],
  ["--root rule rule s", ["show", "split"]],
  ["help bu", ["build"]],
  ["nothing ", []],
  ["lint --fo", ["--format"]],
  ["lint --js", ["--json"]],
  ["lint --format ", ["text", "json", "sarif"]],
  ["lint --format=s", ["--format=sarif"]],
  ["lint --format =", ["text", "json", "sarif"]],
  ["completion ", ["bash", "zsh", "fish"]],
  ["completion bash ", []],
  ["build -p rhel9 deb", ["debian12"]],
  ["product show deb", ["debian12"]],
  ["build --out ", []],
])("%j completes to %j", async (line, expected) => {
  expect((await complete(line)).sort()).toEqual(expected.toSorted());
});

test("products are those of --root, without names that a shell would run", async () => {
  const root = makeTree({ "products/$(a b)/product.yml": "" });
  expect(await complete(`--root=${root} build --product `)).toEqual(["acme"]);
});

test("Bash completes through the script", () => {
  const script = `
    content() { "$NODE" "$BIN" "$@"; }
    eval "$(content completion bash)"
    complete -p content
    tab() { COMP_WORDS=(content "$@"); COMP_CWORD=$#; _content; echo "\${#COMPREPLY[@]}: \${COMPREPLY[*]}"; }
    tab rule sp; tab build --product ""; tab lint --format = s; tab --json lint --he; tab build --out ""`;
  const env = { ...process.env, NODE: process.execPath, BIN };
  expect(spawnSync("bash", ["-c", script], { cwd: makeTree(), env, encoding: "utf8" })).toMatchObject({
    stdout: "complete -o default -F _content content\n1: split\n1: acme\n1: sarif\n1: --help\n0: \n",
    stderr: "",
  });
});
