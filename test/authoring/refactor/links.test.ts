import { execFileSync } from "node:child_process";
import {
  chmodSync,
  existsSync,
  linkSync,
  lstatSync,
  mkdirSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  renameSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { applyPlan } from "../../../src/authoring/refactor/apply.ts";
import { Draft } from "../../../src/authoring/refactor/draft.ts";
import { Files } from "../../../src/tree/files.ts";
import { content } from "../../support/cli.ts";
import { makeLinks, snapshot } from "../../support/disk.ts";
import { makeTree, profile, rule, scratch, writeFiles } from "../../support/tree.ts";
import { BASE, FOO, mentionedTree, platform } from "./rename-fixture.ts";

const GUIDE = "content/guide";
const RENAME = ["rule", "rename", "foo", "fresh"];
const COPY = ["rule", "split", "foo", "--copy", "--at", "machine"];
const FIX = "# platform = multi_platform_all\ntrue\n";

function succeed(root, args) {
  const result = content(root, args);
  expect(result.status, result.stderr).toBe(0);
  return result;
}

/** Puts what is at a path somewhere else, and a link to it in its place. */
function linkAway(root, path, place, target = place) {
  mkdirSync(dirname(place), { recursive: true });
  renameSync(join(root, path), place);
  makeLinks(root, { [path]: target });
}

describe("a rename", () => {
  function clutteredTree() {
    const outside = writeFiles(scratch(), { "shared.sh": FIX });
    const tree = mentionedTree({
      [`${GUIDE}/foo/.notes`]: "mine\n",
      [`${GUIDE}/foo/oval/._shared.xml`]: Buffer.from([0, 5, 22, 7, 255]),
      [`${GUIDE}/foo/picture.png`]: Buffer.from([137, 80, 78, 71, 0, 255]),
      [`${GUIDE}/foo/tests/latin.pass.sh`]: Buffer.from("# caf\xe9\n", "latin1"),
      [`${GUIDE}/bar/tests/common.sh`]: "true\n",
    });
    makeLinks(join(tree.root, GUIDE), {
      "foo/bash": outside,
      "foo/tests/common.sh": "../../bar/tests/common.sh",
      "foo/tests/same.pass.sh": "there.pass.sh",
      "foo/tests/round.pass.sh": "../../foo/tests/there.pass.sh",
      "foo/dangling": "nowhere",
      "foo/.circle": ".circle",
      "bar/tests/borrowed.pass.sh": "../../foo/tests/there.pass.sh",
      "bar/tests/absolute.pass.sh": join(tree.root, GUIDE, "foo/tests/there.pass.sh"),
      "foo_too/tests": "../foo/tests",
      "../../docs/picture.png": "../content/guide/foo/picture.png",
    });
    mkdirSync(join(tree.root, GUIDE, "foo/empty"), 0o700);
    linkSync(join(tree.root, GUIDE, "foo/picture.png"), join(tree.root, "twin.png"));
    return { ...tree, outside };
  }

  test.each([
    ["as one folder", () => {}],
    [
      "into empty folders that git left behind",
      (root) => mkdirSync(join(root, GUIDE, "fresh/oval"), { recursive: true }),
    ],
  ])("takes everything along %s, and mends the links that lead to it", (_, prepare) => {
    const { root, outside, read } = clutteredTree();
    prepare(root);
    const [before, outsideBefore] = [snapshot(join(root, GUIDE, "foo")), snapshot(outside)];
    succeed(root, RENAME);

    const after = snapshot(join(root, GUIDE, "fresh"));
    expect(Object.keys(after)).toEqual(Object.keys(before));
    expect(Object.keys(after).filter((path) => after[path] !== before[path])).toEqual([
      "oval/shared.xml",
      "rule.yml",
      "tests/round.pass.sh",
      "tests/there.pass.sh",
    ]);
    expect(existsSync(join(root, GUIDE, "foo"))).toBe(false);
    expect(snapshot(outside)).toEqual(outsideBefore);
    for (const link of [
      "fresh/tests/round",
      "bar/tests/borrowed",
      "bar/tests/absolute",
      "foo_too/tests/there",
    ])
      expect(realpathSync(join(root, GUIDE, `${link}.pass.sh`))).toBe(
        realpathSync(join(root, GUIDE, "fresh/tests/there.pass.sh")),
      );
    expect(readlinkSync(join(root, "docs/picture.png"))).toBe("../content/guide/fresh/picture.png");
    expect(read(`${GUIDE}/fresh/tests/there.pass.sh`)).toBe(
      "# for xccdf_org.ssgproject.content_rule_fresh\n",
    );
    succeed(root, ["build", "-p", "acme"]);
  });

  test("keeps hard links and pipes", () => {
    const { root } = clutteredTree();
    execFileSync("mkfifo", [join(root, GUIDE, "foo/.pipe")]);
    succeed(root, RENAME);
    expect(lstatSync(join(root, GUIDE, "fresh/picture.png")).ino).toBe(lstatSync(join(root, "twin.png")).ino);
    expect(lstatSync(join(root, GUIDE, "fresh/.pipe")).isFIFO()).toBe(true);
  });

  test("shows links as links in a dry run", () => {
    const { root, outside } = clutteredTree();
    const before = snapshot(root);
    const { diff, changes } = JSON.parse(succeed(root, [...RENAME, "--dry-run", "--json"]).stdout);
    expect(diff).toContain(
      `rename from ${GUIDE}/foo/bash -> ${outside}\nrename to ${GUIDE}/fresh/bash -> ${outside}\n`,
    );
    expect(diff).toContain(
      `old link ${GUIDE}/foo_too/tests -> ../foo/tests\nnew link ${GUIDE}/foo_too/tests -> ../fresh/tests\n`,
    );
    expect(diff).not.toContain("shared.sh");
    expect(changes).toContainEqual({ path: `${GUIDE}/fresh/bash`, action: "create", link: outside });
    expect(snapshot(root)).toEqual(before);
  });

  test.each([FOO, `${GUIDE}/foo/oval`, `${GUIDE}/foo`, GUIDE])(
    "edits through %s, a link within the tree",
    (path) => {
      const { root, read } = mentionedTree();
      linkAway(root, path, join(root, "store/it"));
      succeed(root, RENAME);
      expect(readlinkSync(join(root, path.replace("foo", "fresh")))).toBe(join(root, "store/it"));
      expect(read(`${GUIDE}/fresh/oval/shared.xml`)).toContain('id="fresh"');
      expect(read(`${GUIDE}/fresh/rule.yml`)).toContain("formerly: [foo]");
      succeed(root, ["build", "-p", "acme"]);
    },
  );

  test.each([
    ["symbolic", (from, to) => makeLinks("/", { [to]: from })],
    ["hard", linkSync],
  ])("edits a profile once that has two names through a %s link", (_, link) => {
    const { root, read } = mentionedTree();
    const twin = "products/acme/profiles/twin.profile";
    link(join(root, BASE), join(root, twin));
    expect(succeed(root, RENAME).stderr).not.toContain("hard links");
    expect(read(BASE)).toBe(profile(["fresh", "fresh.severity=high", "bar", "foo_too"]));
    expect(lstatSync(realpathSync(join(root, twin))).ino).toBe(lstatSync(join(root, BASE)).ino);
  });

  test("does not reach a hard link outside the tree", () => {
    const { root, read } = mentionedTree();
    const [backup, before] = [join(scratch(), "backup"), read(BASE)];
    linkSync(join(root, BASE), backup);
    expect(succeed(root, RENAME).stderr).toContain(`${BASE} has hard links that this edit is not for`);
    expect(readFileSync(backup, "utf8")).toBe(before);
  });

  test("is refused if a dangling link has the new name", () => {
    const { root } = mentionedTree();
    makeLinks(root, { [`${GUIDE}/fresh`]: "nowhere" });
    expect(content(root, RENAME).stderr).toBe(
      `${GUIDE}/fresh:1:1 error[refused]: this link already exists\n`,
    );
  });
});

describe("a copy", () => {
  test.each([[[]], [["--names", "a,b"]]])(
    "keeps links, and gets its own file where it differs %j",
    (names) => {
      const { root, read } = mentionedTree(platform("machine"));
      const outside = writeFiles(scratch(), { "shared.sh": FIX });
      makeLinks(root, { [`${GUIDE}/foo/bash`]: outside });
      writeFiles(root, { [`${GUIDE}/foo/oval/README`]: "read me\n" });
      linkAway(root, `${GUIDE}/foo/oval`, join(root, "store"), "../../../store");
      const [older, newer] = names.length > 0 ? ["foo_a", "foo_b"] : ["foo", "foo_machine"];

      const { stderr } = succeed(root, [...COPY, ...names]);
      expect(stderr).toContain(`${GUIDE}/${newer}/oval is not a link like its original`);
      expect(read("store/shared.xml")).toContain(`id="${older}"`);
      expect(read(`${GUIDE}/${newer}/oval/shared.xml`)).toContain(`id="${newer}"`);
      const targets = [`${older}/oval`, `${older}/bash`, `${newer}/bash`, `${newer}/oval/README`];
      expect(targets.map((path) => readlinkSync(join(root, GUIDE, path)))).toEqual([
        "../../../store",
        outside,
        outside,
        "../../../../store/README",
      ]);
    },
  );

  test("keeps modes and empty folders, and shares no file with the original", () => {
    const root = writeFiles(scratch(), { "a/tool": "x", "a/closed/file": "y" });
    mkdirSync(join(root, "a/empty"));
    linkSync(join(root, "a/tool"), join(root, "a/twin"));
    chmodSync(join(root, "a/tool"), 0o6755);
    chmodSync(join(root, "a/closed"), 0o2750);
    const draft = new Draft(root);
    draft.copy("a", "b");
    applyPlan(root, draft.plan());
    expect(snapshot(join(root, "b"))).toEqual(snapshot(join(root, "a")));
    const inodeOf = (path) => lstatSync(join(root, path)).ino;
    expect(inodeOf("b/twin")).toBe(inodeOf("b/tool"));
    expect(inodeOf("b/tool")).not.toBe(inodeOf("a/tool"));
  });
});

test("after a move to another depth, every link leads where it did", () => {
  const root = realpathSync(
    writeFiles(scratch(), { "a/dir/in": "in", "a/out": "out", "b/c/other": "other" }),
  );
  makeLinks(root, {
    "a/dir/up": "../out",
    "a/dir/beside": "./in",
    "a/dir/indirect": "../../alias/out",
    alias: "a",
    "b/into": "../alias/dir/in",
    "b/past": "../a/dir/../out",
    "b/folder": "../a/dir/",
    "b/chained": "folder/up",
  });
  const draft = new Draft(root);
  draft.move("a/dir", "b/c/d/moved");
  applyPlan(root, draft.plan());
  const links = [
    "c/d/moved/up",
    "c/d/moved/beside",
    "c/d/moved/indirect",
    "into",
    "past",
    "folder/in",
    "chained",
  ];
  expect(links.map((path) => readFileSync(join(root, "b", path), "utf8"))).toEqual([
    "out",
    "in",
    "out",
    "in",
    "out",
    "in",
    "out",
  ]);
  expect(readlinkSync(join(root, "b/c/d/moved/beside"))).toBe("./in");
});

test("the overlay shows an edit under every path to the file", () => {
  const root = writeFiles(scratch(), { "real/file": "old" });
  makeLinks(root, { folder: "real", file: "folder/file", "real/back": ".." });
  const draft = new Draft(root);
  draft.write("file", "new");
  const files = new Files(root, draft.overlay());
  expect(["real/file", "folder/file", "file"].map((path) => files.text(path))).toEqual(["new", "new", "new"]);
  expect(draft.filesBelow("folder")).toEqual(["folder/file"]);
});

describe("nothing changes, and the command says why,", () => {
  function expectRefusal(root, args, message, ...others) {
    const before = [root, ...others].map((dir) => snapshot(dir));
    const { status, stderr } = content(root, args);
    expect(stderr).toContain(`error[refused]: ${message}`);
    expect(status).toBe(1);
    expect([root, ...others].map((dir) => snapshot(dir))).toEqual(before);
  }

  test.each([
    [BASE, RENAME],
    [FOO, RENAME],
    [`${GUIDE}/foo/oval`, RENAME],
    [`${GUIDE}/foo`, RENAME],
    [GUIDE, RENAME],
    [FOO, COPY],
    [GUIDE, ["rule", "new", "another"]],
    ["products", ["rule", "extend", "bar", "-p", "acme", "--profile", "empty"]],
    [".vscode", ["schema", "write"]],
  ])("if %s is a link out of the tree: %j", (path, args) => {
    const { root } = mentionedTree({
      ...platform("machine"),
      ".vscode/settings.json": "{}\n",
      "products/acme/profiles/empty.profile": profile(["foo_too"]),
    });
    const outside = scratch();
    linkAway(root, path, join(outside, "it"));
    expectRefusal(root, args, "this file lies outside the tree", outside);
  });

  test("if init would fill a folder that is a link out of the tree", () => {
    const [root, outside] = [scratch(), scratch()];
    makeLinks(root, { controls: outside });
    expectRefusal(root, ["init"], "this file lies outside the tree", outside);
  });

  test("if a baseline would be recorded through a link", () => {
    const [root, outside] = [makeTree({ "content.yml": "stable: [base]\n" }), scratch()];
    makeLinks(root, { baselines: outside });
    expectRefusal(
      root,
      ["build", "-p", "acme", "--record-baseline", "--out", scratch()],
      "this file lies outside the tree",
      outside,
    );
  });

  function layerAround(files = {}) {
    const root = writeFiles(scratch(), { "content.yml": "extends: vendor/base\n", ...files });
    mkdirSync(join(root, "vendor"));
    renameSync(makeTree(), join(root, "vendor/base"));
    return root;
  }

  test("if the rule is in a lower layer inside the tree", () => {
    expectRefusal(layerAround(), RENAME, "this file belongs to a tree that this one extends");
  });

  test("if a link leads into a lower layer", () => {
    const root = layerAround({ [`${GUIDE}/mine/rule.yml`]: rule() });
    writeFiles(root, { "vendor/base/spare.profile": profile(["mine"]) });
    makeLinks(root, { "products/acme/profiles/site.profile": "../../../vendor/base/spare.profile" });
    expectRefusal(
      root,
      ["rule", "rename", "mine", "ours"],
      "this file belongs to a tree that this one extends",
    );
  });

  test.each([[RENAME], [COPY], [COPY.filter((word) => word !== "--copy")]])(
    "if two rules share a rule.yml: %j",
    (args) => {
      const { root } = mentionedTree(platform("machine"));
      makeLinks(root, { [`${GUIDE}/twin/rule.yml`]: "../foo/rule.yml" });
      expectRefusal(root, args, 'through a link, this file also defines the rule "twin"');
    },
  );
});

test("a layer inside the tree that it extends can be edited", () => {
  const base = makeTree({ "site/content.yml": "extends: ..\n", [`site/${GUIDE}/mine/rule.yml`]: rule() });
  succeed(join(base, "site"), ["rule", "rename", "mine", "ours"]);
  expect(existsSync(join(base, "site", GUIDE, "ours/rule.yml"))).toBe(true);
});

test("editor settings that are a link out of the tree are left, with a note", () => {
  const [root, outside] = [makeTree(), writeFiles(scratch(), { "settings.json": "{}\n" })];
  makeLinks(root, { ".vscode/settings.json": join(outside, "settings.json") });
  expect(succeed(root, ["schema", "write"]).stderr).toContain(
    "is a link out of this tree, and was left as it is",
  );
  expect(readFileSync(join(outside, "settings.json"), "utf8")).toBe("{}\n");
});
