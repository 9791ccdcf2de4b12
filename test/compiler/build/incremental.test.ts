import { spawn } from "node:child_process";
import { once } from "node:events";
import {
  cpSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { stableGate } from "../../../src/compare/compat/stable/gate.ts";
import { build } from "../../../src/compiler/build/build.ts";
import { BIN, content } from "../../support/cli.ts";
import { fileCheck, variable } from "../../support/stream.ts";
import { describeWith } from "../../support/tools.ts";
import { buildTree, makeTree, profile, rule, scratch, writeFiles } from "../../support/tree.ts";
import { expectClean, filesIn, inTheFuture } from "./clean-build.ts";

const fix = (body) => `# platform = multi_platform_all\n${body}\n`;
const policy = (rules) =>
  `id: p\ntitle: P\nreference_type: nist\ncontrols:\n  - {id: AC-1, rules: [${rules}]}\n`;

const TREE = {
  "products/acme/profiles/base.profile": profile(["p:all", "foo"]),
  "products/other/product.yml": "product: other\nfull_name: Other Linux\nshell: zsh\n",
  "products/other/profiles/base.profile": profile(["p:all"]),
  "controls/p.yml": policy("bar, baz"),
  "content/properties/a.yml": "default: {shell: sh}",
  "content/macros/b.jinja": "{{% macro say(x) %}}echo {{{ x }}} {{{ shell }}}{{% endmacro %}}",
  "content/templates/t/template.yml": "supported_languages: [bash, oval]",
  "content/templates/t/bash.template": fix("{{{ say(WORD) }}}{{{ extra }}}"),
  "content/templates/t/oval.template": fileCheck("{{{ rule_id }}}", "/{{{ WORD }}}"),
  "content/guide/foo/bash/shared.sh": fix('{{{ say("foo") }}}'),
  "content/guide/g/group.yml": "title: G",
  "content/guide/g/var_x.var": variable(),
  "content/guide/g/bar/rule.yml": rule("template: {name: t, vars: {word: bar}}"),
  "content/guide/g/baz/rule.yml": rule("template: {name: t, vars: {word: baz}}"),
};

describe("a rebuild equals a clean build", () => {
  test("after each kind of edit in turn", async () => {
    const root = makeTree(TREE);
    let before = (await expectClean(root)).read();
    for (const edit of [
      { "content/macros/b.jinja": TREE["content/macros/b.jinja"].replace("echo", "printf") },
      { "content/templates/t/bash.template": fix("true {{{ WORD }}}") },
      { "content/properties/a.yml": "default: {shell: ksh}" },
      { "controls/p.yml": policy("bar, baz, foo") },
      { "content/guide/foo/bash/acme.sh": fix("echo mine") },
      { "content/guide/g/baz": null, "controls/p.yml": policy("bar") },
    ]) {
      const after = (await expectClean(writeFiles(root, edit))).read();
      expect(after).not.toBe(before);
      before = after;
    }
  });

  test("after an edit that keeps a file's size and modification time", async () => {
    inTheFuture();
    const root = makeTree(TREE);
    const file = join(root, "content/guide/g/group.yml");
    utimesSync(file, 1, 1);
    await buildTree(root);
    writeFileSync(file, "title: X");
    utimesSync(file, 1, 1);
    expect((await expectClean(root)).read()).toContain(":title>X</");
  });

  test("when a link comes to point at something", async () => {
    inTheFuture();
    const root = makeTree({ ...TREE, "products/acme/profiles/base.profile": profile(["foo"]) });
    symlinkSync("../../../elsewhere", join(root, "content/guide/foo/oval"));
    await buildTree(root);
    writeFiles(root, { "elsewhere/shared.xml": fileCheck("foo", "/linked") });
    expect((await expectClean(root)).read()).toContain("/linked");
  });

  test.each(["base", "manifest"])("when the cache file %s is cut short or has a wrong byte", async (name) => {
    const root = makeTree({ ...TREE, "content/properties/a.yml": "default: {shell: sh, extra: ''}" });
    const file = join((await buildTree(root)).out, ".cache/acme", name);
    truncateSync(file, statSync(file).size >> 1);
    await expectClean(writeFiles(root, { "content/guide/g/group.yml": "title: H" }));
    writeFileSync(
      file,
      readFileSync(file, "latin1").replaceAll("echo bar", "echo BAR").replace('"rules":3', '"rules":4'),
      "latin1",
    );
    expect((await expectClean(root, { strict: true })).products[0].rules).toBe(3);
  });

  test("when the output was edited or removed, or the options differ", async () => {
    const root = makeTree(TREE);
    const { stream, out } = await buildTree(root);
    writeFileSync(stream, "edited");
    await expectClean(root);
    writeFiles(out, { bash: null });
    await expectClean(root);
    await expectClean(root, { time: new Date(86_400_000) });
  });
});

test("with nothing changed, nothing is written and the warnings are given again", async () => {
  const root = makeTree({ "content/guide/foo/rule.yml": rule("severity: high") });
  const first = await buildTree(root);
  const { ino } = statSync(first.stream);
  const second = await buildTree(root);
  expect([first, second].map(({ products }) => products[0].upToDate)).toEqual([false, true]);
  expect(statSync(second.stream).ino).toBe(ino);
  expect(second.messages).toContain("warning[duplicate-key]");
  expect((await buildTree(writeFiles(root, { "content.yml": "version: 2.0.0" }))).messages).toBe(
    second.messages,
  );
  expect((await buildTree(root, { strict: true })).ok).toBe(false);
});

describeWith(["python3"], "a template's hook", () => {
  test("runs again only when it, a module that it imports or its values change", async () => {
    const log = join(scratch(), "log");
    const root = makeTree({
      ...TREE,
      "words.py": "SUFFIX = '1'",
      "content/templates/t/template.py": `import words\ndef preprocess(data, lang):\n    open(${JSON.stringify(log)}, "a").write(lang == "bash" and data["word"] + " " or "")\n    return {"word": data["word"] + words.SUFFIX}\n`,
    });
    const runsAfter = async (files) => {
      writeFileSync(log, "");
      await new Promise((done) => setTimeout(done, 20));
      const built = await buildTree(writeFiles(root, files));
      return [readFileSync(log, "utf8").trim(), /echo bar\w+/.exec(built.read())[0]];
    };
    expect(await runsAfter({})).toEqual(["bar baz", "echo bar1"]);
    expect(await runsAfter({ "content/guide/g/group.yml": "title: H" })).toEqual(["", "echo bar1"]);
    expect(
      await runsAfter({ "content/guide/g/baz/rule.yml": rule("template: {name: t, vars: {word: zab}}") }),
    ).toEqual(["zab", "echo bar1"]);
    expect(await runsAfter({ "words.py": "SUFFIX = '2'" })).toEqual(["bar zab", "echo bar2"]);
    expect((await buildTree(root, { python: false })).ok).toBe(false);
  });
});

test("the bytes do not depend on the order of files, the path, the time zone or the number of jobs", () => {
  const first = makeTree(TREE);
  const paths = readdirSync(first, { recursive: true }).filter((path) =>
    statSync(join(first, path)).isFile(),
  );
  const second = join(scratch(), "élse where");
  for (const path of paths.sort().reverse()) cpSync(join(first, path), join(second, path));
  const outputs = [
    [first, "UTC", "1"],
    [second, "Pacific/Kiritimati", "2"],
  ].map(([root, TZ, jobs]) => {
    const { status, stderr } = content(root, ["build", "--all", "--jobs", jobs], {
      env: { TZ, SOURCE_DATE_EPOCH: "1700000000" },
    });
    expect(status, stderr).toBe(0);
    return filesIn(join(root, "build"));
  });
  expect(outputs[1]).toEqual(outputs[0]);
  expect(outputs[0]["ssg-other-ds.xml"]).toContain('timestamp="2023-11-14T22:13:20"');
});

test("builds at once, and builds that are killed, leave a cache that gives the right output", async () => {
  const root = makeTree(TREE);
  const start = () =>
    spawn(process.execPath, [BIN, "build", "--all", "--root", root, "--out", join(root, "build")], {
      env: { ...process.env, SOURCE_DATE_EPOCH: "0" },
      stdio: "ignore",
    });
  for (const delay of [60, 120, 180, 240]) {
    writeFiles(root, { "content/properties/a.yml": `default: {shell: sh${delay}}` });
    const [victim, ...others] = [start(), start(), start()];
    const exits = [victim, ...others].map((child) => once(child, "exit"));
    setTimeout(() => victim.kill("SIGKILL"), delay);
    expect((await Promise.all(exits)).slice(1).map(([status]) => status)).toEqual([0, 0]);
    await expectClean(root, { products: ["acme", "other"] });
  }
});

describeWith(["root"], "on a full disk", () => {
  test("the previous output stays, and the next build is right", async () => {
    const root = makeTree(TREE);
    const [out, copy] = [scratch(), scratch()];
    const script = `mount -t tmpfs -o size=2m none "$OUT"
      build() { "$NODE" "$BIN" build -q -p acme --out "$OUT"; echo $?; }
      build; sum=$(cksum < "$OUT/ssg-acme-ds.xml")
      cat /dev/zero > "$OUT/filler" 2>/dev/null; echo "title: H" > content/guide/g/group.yml
      build; [ "$sum" = "$(cksum < "$OUT/ssg-acme-ds.xml")" ] && echo whole
      rm "$OUT/filler"; build; cp -r "$OUT/." "$COPY"`;
    const env = { ...process.env, OUT: out, COPY: copy, NODE: process.execPath, BIN, SOURCE_DATE_EPOCH: "0" };
    const child = spawn("unshare", ["-m", "sh", "-c", script], { cwd: root, env });
    expect((await child.stdout.toArray()).join("")).toBe("0\n2\nwhole\n0\n");
    const clean = scratch();
    await build({ root, out: clean, products: ["acme"], time: new Date(0), cache: false }, stableGate);
    expect(filesIn(copy)).toEqual(filesIn(clean));
  });
});
