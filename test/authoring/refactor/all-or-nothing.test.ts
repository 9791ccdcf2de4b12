import { chmodSync, chownSync, lstatSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { content } from "../../support/cli.ts";
import {
  CAN_BE_USER,
  giveAway,
  IS_ROOT,
  makeLinks,
  NOBODY,
  shell,
  shellAsUser,
  snapshot,
} from "../../support/disk.ts";
import { scratch, writeFiles } from "../../support/tree.ts";
import { BASE, FOO, mentionedTree } from "./rename-fixture.ts";

const RENAME = ["rule", "rename", "foo", "fresh"];

function tree(files) {
  const { root } = mentionedTree(files);
  makeLinks(root, { "content/guide/bar/tests": "../foo/tests", "content/guide/foo/dangling": "nowhere" });
  return root;
}

function renamedTree() {
  const root = tree();
  expect(content(root, RENAME).status).toBe(0);
  return snapshot(root);
}

/** Renames the rule, and runs some code before each `renameSync`. It sees the call's `number` and its `from`. */
function renameWith(root, code) {
  const dir = writeFiles(scratch(), {
    "hook.cjs": `
      const fs = require("fs"), { renameSync } = fs;
      const fail = (code) => { throw Object.assign(new Error(code), { code, syscall: "rename" }); };
      let number = 0;
      fs.renameSync = (from, to) => { number++; ${code}; renameSync(from, to); };
      require("module").syncBuiltinESMExports();`,
  });
  return content(root, RENAME, { env: { NODE_OPTIONS: `-r ${dir}/hook.cjs` }, mayBeKilled: true });
}

test.each(["SIGINT", "SIGTERM", "SIGHUP"])(
  "%s while files are written ends the command only afterwards",
  (signal) => {
    const root = tree();
    const { status, stdout } = renameWith(root, `if (number === 2) process.kill(process.pid, "${signal}")`);
    expect(status).toBe(signal);
    expect(stdout).toContain(`delete ${FOO}`);
    expect(snapshot(root)).toEqual(renamedTree());
  },
);

test("a failure at any step brings back the very files that were there", () => {
  const root = tree();
  const [before, { ino }] = [snapshot(root), lstatSync(join(root, BASE))];
  let failing = 1;
  for (; renameWith(root, `if (number === ${failing}) fail("EIO")`).status !== 0; failing++) {
    expect(snapshot(root)).toEqual(before);
    expect(lstatSync(join(root, BASE)).ino).toBe(ino);
    expect(failing).toBeLessThan(30);
  }
  expect(failing).toBeGreaterThan(5);
}, 120_000);

test("a folder that the file system cannot rename is moved file by file", () => {
  const root = tree();
  expect(renameWith(root, 'if (fs.lstatSync(from).isDirectory()) fail("EXDEV")').status).toBe(0);
  expect(snapshot(root)).toEqual(renamedTree());
});

test("no room for one file changes none", () => {
  const root = tree({ "tests/data/profile_stability/acme/base.profile": `foo\n${"bar\n".repeat(2000)}` });
  const before = snapshot(root);
  expect(shell(root, `ulimit -f 4; content ${RENAME.join(" ")}`)).toMatchObject({
    status: 1,
    stderr:
      "tests/data/profile_stability/acme/base.profile:1:1 error[unwritable]: cannot write this file, so nothing was changed: file too large (EFBIG)\n",
  });
  expect(snapshot(root)).toEqual(before);
});

test.runIf(CAN_BE_USER).each(["products/acme/profiles", "content/guide"])(
  "a read-only %s changes nothing",
  (folder) => {
    const root = tree();
    shellAsUser(root, `chmod a-w ${folder}`);
    const before = snapshot(root);
    const { stderr } = shellAsUser(root, `content ${RENAME.join(" ")}`);
    const after = snapshot(root);
    chmodSync(join(root, folder), 0o755);
    expect(stderr).toContain("so nothing was changed: permission denied (EACCES)");
    expect(after).toEqual(before);
  },
);

describe.runIf(IS_ROOT)("owners", () => {
  const ownersIn = (root) => [...new Set(Object.values(snapshot(root)).map((entry) => entry.split(" ")[1]))];

  test.each([[RENAME], [["rule", "new", "another"]], [["schema", "write"]], [["init", "site"]]])(
    "root leaves a user's tree the user's: %j",
    (args) => {
      const root = tree();
      giveAway(root, "1234:5678");
      chmodSync(join(root, BASE), 0o6750);
      expect(content(root, args).status).toBe(0);
      expect(ownersIn(root)).toEqual(["1234:5678"]);
      expect(lstatSync(join(root, BASE)).mode & 0o7777).toBe(0o6750);
    },
  );

  test.runIf(CAN_BE_USER)("a colleague's file stays the colleague's", () => {
    const root = tree();
    giveAway(root, `${NOBODY}:${NOBODY}`);
    chownSync(join(root, BASE), 1234, NOBODY);
    chmodSync(join(root, BASE), 0o664);
    expect(shell(root, `content ${RENAME.join(" ")}`, { uid: NOBODY, gid: NOBODY }).status).toBe(0);
    expect(snapshot(root)[BASE]).toMatch(new RegExp(`^100664 1234:${NOBODY} [^]*"fresh"`));
  });
});
