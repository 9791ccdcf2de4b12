import { chmodSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { CAN_BE_USER, makeLinks, shell, shellAsUser, snapshot } from "../support/disk.ts";
import { makeTree, rule } from "../support/tree.ts";

const lost = (reason) => `error[usage]: cannot write to standard output: ${reason}\n`;

describe.runIf(existsSync("/dev/full"))("on a full disk", () => {
  test.each(["build -p acme --json", "--help", "schema show rule", "rule rename foo bar -n -q"])(
    "content %s says that its output is lost",
    (command) => {
      const { status, stderr } = shell(makeTree(), `content ${command} >/dev/full`);
      expect([status, stderr]).toEqual([2, lost("no space left on device (ENOSPC)")]);
    },
  );

  test("lost notices are a failure too, and the work is still done", () => {
    const root = makeTree();
    expect(shell(root, "content rule rename foo bar 2>/dev/full").status).toBe(2);
    expect(existsSync(join(root, "content/guide/bar/rule.yml"))).toBe(true);
  });

  test("invalid content keeps its exit status", () => {
    const root = makeTree({ "content/guide/foo/rule.yml": rule("severity: [") });
    expect(shell(root, "content build -p acme --json >/dev/full 2>&1").status).toBe(1);
  });
});

test.each([
  ["is cut short", "ulimit -f 1; content schema show rule >out", 2, lost("file too large (EFBIG)")],
  [
    "is open only for reading",
    "content schema show rule 1</dev/null",
    2,
    lost("bad file descriptor (EBADF)"),
  ],
  ["is closed", "content schema show rule >&- 2>&-", 0, ""],
  ["has lost its reader", "set -o pipefail; content schema show rule | true", 0, ""],
])("standard output that %s", (_, line, status, stderr) => {
  expect(shell(makeTree(), line)).toMatchObject({ status, stderr });
});

test("a refusal that no command expects has no stack trace", () => {
  expect(shell(makeTree(), "mkdir gone; cd gone; rmdir ../gone; content lint")).toMatchObject({
    status: 2,
    stderr: "error[usage]: the working folder: no such file or directory (ENOENT)\n",
  });
});

describe("a report", () => {
  const write = (file) => `content compat . . -q --notes ${file}`;
  const expected = (root) => shell(root, `${write("plain")} >/dev/null; cat plain; rm plain`).stdout;

  test.runIf(CAN_BE_USER).each([
    ["a pipe", `${write("/dev/fd/3")} 3>&1 >/dev/null | cat`],
    ["a named pipe", `mkfifo pipe; ${write("pipe")} >/dev/null & cat pipe; wait`],
    ["an open file", `exec 3>open 4<open; ${write("/dev/fd/3")} >/dev/null; cat <&4`],
    ["a file with a hard link", `touch a; ln a b; ${write("a")} >/dev/null; cat b`],
    [
      "a file in a read-only folder",
      `mkdir d; touch d/a; chmod a-w d; ${write("d/a")} >/dev/null; chmod u+w d; cat d/a`,
    ],
    ["a new folder", `${write("new/er/a")} >/dev/null; cat new/er/a`],
  ])("can go to %s", (_, line) => {
    const root = makeTree();
    const text = expected(root);
    expect(text).not.toBe("");
    expect(shellAsUser(root, `(${line}) | cat`).stdout).toBe(text);
  });

  test("keeps the mode of the file that it replaces, and the link to it", () => {
    const root = makeTree({ notes: "old" });
    chmodSync(join(root, "notes"), 0o640);
    makeLinks(root, { link: "notes" });
    const before = snapshot(root);
    expect(shell(root, write("link")).status).toBe(0);
    expect(snapshot(root)).toEqual({
      ...before,
      notes: before.notes.replace("old", Buffer.from(expected(root)).toString("latin1")),
    });
  });

  test.runIf(CAN_BE_USER).each([
    ["ulimit -f 0", "notes", "file too large (EFBIG)"],
    ["chmod a-w notes", "notes", "permission denied (EACCES)"],
    ["true", "content", "illegal operation on a directory (EISDIR)"],
    ["true", "notes/below", "not a directory (ENOTDIR)"],
  ])("that cannot be written leaves the old one: %s; --notes %s", (setup, file, reason) => {
    const root = makeTree({ notes: "old" });
    const names = Object.keys(snapshot(root));
    const { status, stderr } = shellAsUser(root, `${setup}; ${write(file)}`);
    expect([status, stderr]).toEqual([2, `error[usage]: cannot write ${file}: ${reason}\n`]);
    expect([Object.keys(snapshot(root)), readFileSync(join(root, "notes"), "utf8")]).toEqual([names, "old"]);
  });
});
