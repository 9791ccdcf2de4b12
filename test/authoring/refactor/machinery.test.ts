import { chmodSync, existsSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { applyPlan } from "../../../src/authoring/refactor/apply.ts";
import { Draft } from "../../../src/authoring/refactor/draft.ts";
import { diffOf } from "../../../src/authoring/refactor/plan.ts";
import { blocksAt, blocksOf, endOutsideConditions } from "../../../src/syntax/edit/blocks.ts";
import { Files } from "../../../src/tree/files.ts";
import { dedent, scratch, writeFiles } from "../../support/tree.ts";

const draftOf = (files) => new Draft(writeFiles(scratch(), files));
const read = ({ root }, path) => readFileSync(join(root, path), "utf8");
const apply = (draft) => applyPlan(draft.root, draft.plan());

describe("an edited file keeps", () => {
  const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");
  test.each([
    ["CRLF", "a\r\nb\r\n", "a\r\nnew\r\nb\r\n"],
    ["mixed line ends", "a\nb\r\nc\n", "a\nnew\nb\r\nc\n"],
    ["a missing last line end", "a\r\nb", "a\r\nnew\r\nb"],
    ["a byte-order mark", "\ufeffa\r\né\r\n", "\ufeffa\r\nnew\r\né\r\n"],
    ["UTF-16LE", utf16("a\r\né\r\n"), utf16("a\r\nnew\r\né\r\n")],
    ["UTF-16BE", utf16("a\né\n").swap16(), utf16("a\nnew\né\n").swap16()],
  ])("%s", (_, before, after) => {
    const draft = draftOf({ file: before });
    draft.insertLines("file", 2, ["new"]);
    apply(draft);
    expect(readFileSync(join(draft.root, "file"))).toEqual(Buffer.from(after));
  });

  test("CRLF when lines follow an unfinished last line", () => {
    const draft = draftOf({ file: "a\r\nb" });
    draft.insertLines("file", 3, ["c"]);
    apply(draft);
    expect(read(draft, "file")).toBe("a\r\nb\r\nc\r\n");
  });

  test("its mode, and the link that leads to it", () => {
    const draft = draftOf({ script: "old\n" });
    chmodSync(join(draft.root, "script"), 0o750);
    symlinkSync("script", join(draft.root, "link"));
    draft.write("link", "new\n");
    apply(draft);
    expect(read(draft, "script")).toBe("new\n");
    expect(statSync(join(draft.root, "script")).mode & 0o777).toBe(0o750);
    expect(lstatSync(join(draft.root, "link")).isSymbolicLink()).toBe(true);
  });
});

describe("a plan", () => {
  test.each([
    ["edited", { b: "theirs\n" }],
    ["removed", { b: null }],
    ["created", { c: "theirs\n" }],
  ])("writes nothing if a file was %s meanwhile", (_, meanwhile) => {
    const draft = draftOf({ a: "old\n", b: "old\n" });
    for (const path of ["a", "b", "c"]) draft.write(path, "new\n");
    writeFiles(draft.root, meanwhile);
    expect(() => apply(draft)).toThrow("this file changed meanwhile; nothing was written");
    expect(read(draft, "a")).toBe("old\n");
  });

  test("is undone when its last file cannot be written", () => {
    const draft = draftOf({ a: "old\r\n", "b/gone": "kept\n", z: "a file\n" });
    draft.write("a", "new\n");
    draft.move("b/gone", "moved");
    draft.write("c/d/made", "new\n");
    draft.write("z/below", "new\n");
    expect(() => apply(draft)).toThrow("cannot write this file, so nothing was changed");
    expect(readdirSync(draft.root, { recursive: true }).sort()).toEqual(["a", "b", "b/gone", "z"]);
    expect([read(draft, "a"), read(draft, "b/gone")]).toEqual(["old\r\n", "kept\n"]);
  });

  test("shows edits and moves, and can be read as a tree before it is applied", () => {
    const draft = draftOf({ a: "old\n", same: "same\n", "from/x": "moved\n" });
    draft.write("a", "new\n");
    draft.write("same", "same\n");
    draft.move("from", "to");
    expect(diffOf(draft.plan())).toBe(
      "--- a/a\n+++ b/a\n@@ -1,1 +1,1 @@\n-old\n+new\nrename from from/x\nrename to to/x\n",
    );
    const files = new Files(draft.root, draft.overlay());
    expect([files.text("a"), files.text("from/x"), files.list("to").files]).toEqual([
      "new\n",
      undefined,
      ["x"],
    ]);
    expect(read(draft, "a")).toBe("old\n");
    apply(draft);
    expect(existsSync(join(draft.root, "from"))).toBe(false);
  });
});

describe("blocks", () => {
  const shape = (blocks) =>
    blocks.map(({ key, children }) => (children.length ? [key, shape(children)] : key));

  test("follow indentation, and not what only looks like a key", () => {
    const text = dedent(String.raw`
      literal: |
        inner: text
        # text too
      # comment: no
      quoted: "one\
        \ two: three"
      single: 'it''s
        four: five'
      list:
      - id: a
        "more": b
      - plain
      {{{ macro(a="x",
      key: 1) }}}
      last: [a, b]
    `);
    expect(shape(blocksOf(text))).toEqual([
      ...["literal", "quoted", "single"],
      ["list", [["-", ["id", "more"]], "-"]],
      "last",
    ]);
  });

  test("know the Jinja conditions around them", () => {
    const text = "ids:\n  a: 1 # one\n{{% if x %}}\n  b: 2\n{{% else %}}\n  b: 3\n{{% endif %}}\nnext: 4\n";
    const [ids, next] = blocksOf(text);
    expect(ids.children.map(({ value, conditions }) => [value, conditions.length])).toEqual([
      ["1", 0],
      ["2", 1],
      ["3", 1],
    ]);
    expect(blocksAt([ids], "ids", "b")).toHaveLength(2);
    expect(endOutsideConditions(text, ids)).toBe(next.start);
    expect(next.conditions).toEqual([]);
  });
});
