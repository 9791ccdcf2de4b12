import { cpSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join, relative } from "node:path";
import { describe, expect, it } from "vitest";
import { releaseNotes } from "../../../src/compare/compat/release-notes.ts";
import { content } from "../../support/cli.ts";
import { makeRepository } from "../../support/git.ts";
import { buildTree, makeTree, profile, rule, scratch, writeFiles } from "../../support/tree.ts";

const BASE = "products/acme/profiles/base.profile";
const TWO = { "content/guide/bar/rule.yml": rule(), [BASE]: profile(["foo", "bar"]) };
const ONE = { [BASE]: profile(["foo"]) };
const version = (text) => ({ "content.yml": `name: Acme\nversion: ${text}\n` });
const accepted = (subject) => ({
  "accepted-breaks.yml": `accepted:\n  - {check: rule-removed, subject: ${subject}, reason: Obsolete.}\n`,
});

function compat(cwd, ...args) {
  const { status, stdout, stderr } = content(cwd, ["compat", "--json", ...args]);
  const result = stdout ? JSON.parse(stdout) : {};
  const breaks = result.findings
    ?.filter(({ breaking }) => breaking)
    .map(({ check, subject }) => `${check} ${subject}`);
  return { ...result, status, stderr, breaks };
}

describe("sides", () => {
  it("compares a stream with the tree's product that it was built from", async () => {
    const other = { "products/zed/product.yml": "product: zed\nfull_name: Zed\n" };
    const { stream } = await buildTree(makeTree(TWO));
    expect(compat(makeTree(other), stream)).toMatchObject({
      status: 1,
      products: ["acme"],
      breaks: ["rule-removed bar"],
    });
    expect(compat(scratch(), makeTree(TWO), stream)).toMatchObject({ status: 0, requiredBump: "none" });
    expect(compat(scratch(), makeTree(other), makeTree())).toMatchObject({
      status: 1,
      breaks: ["select-product zed"],
    });
  });

  it("reads a ref of a tree in a subfolder, and touches nothing", () => {
    const { root, git, commit } = makeRepository();
    cpSync(makeTree(TWO), join(root, "a b"), { recursive: true });
    commit("One");
    writeFiles(join(root, "a b"), ONE);
    const state = () => [
      readFileSync(join(root, ".git/index")),
      git("--no-optional-locks", "status", "--short"),
    ];
    const [before, temporary] = [state(), scratch()];
    const { status, stdout } = content(join(root, "a b"), ["compat", "HEAD"], { env: { TMPDIR: temporary } });
    expect([status, stdout]).toEqual([1, expect.stringContaining('break[rule-removed]: the rule "bar"')]);
    expect(state()).toEqual(before);
    expect(readdirSync(temporary)).toEqual([]);
    expect(compat(join(root, "a b"), "--", "--all")).toMatchObject({
      status: 2,
      stderr: 'error[usage]: "--all" is not a file, a folder or a git ref\n',
    });
  });

  it("minds a missing blob only if the build reads it", () => {
    const { root, git, commit } = makeRepository(makeTree({ "docs/unused.txt": "Unused" }));
    commit("One");
    const lose = (path) =>
      rmSync(join(root, ".git/objects", git("rev-parse", `HEAD:${path}`).replace(/^../, "$&/")));
    lose("docs/unused.txt");
    expect(compat(root, "HEAD")).toMatchObject({ status: 0, findings: [] });
    lose(BASE);
    expect(compat(root, "HEAD").stderr).toBe(
      `${BASE}:1:1 error[missing-blob]: the repository lacks the content of this file; fetch it\n  note: in HEAD\n`,
    );
  });

  it("finds a lower layer outside the repository on disk", () => {
    const { root, commit } = makeRepository();
    commit("One", { "content.yml": `extends: ${relative(root, makeTree(TWO))}\n` });
    expect(compat(root, "HEAD")).toMatchObject({ status: 0, products: ["acme"], findings: [] });
  });

  it.each(["folder", "submodule"])("takes a lower layer in a %s as it was at the ref", (kind) => {
    const { root, commit } = makeRepository();
    cpSync(makeTree(TWO), join(root, "base"), { recursive: true });
    const change =
      kind === "submodule"
        ? makeRepository(join(root, "base")).commit
        : (_, files) => writeFiles(join(root, "base"), files);
    change("One", {});
    commit("One", { "site/content.yml": "extends: ../base\n" });
    change("Two", ONE);
    expect(compat(join(root, "site"), "HEAD").breaks).toEqual(["rule-removed bar"]);
  });

  it("checks a product as a replacement for the one that it extends", () => {
    const root = makeTree({
      ...TWO,
      "products/site/product.yml": "product: site\nfull_name: Site\nextends: acme\n",
    });
    expect(compat(root, "--product", "site", "--against", "acme")).toMatchObject({ status: 0, breaks: [] });
    writeFiles(root, { "products/site/profiles/base.profile": profile(["foo", "!bar"]) });
    expect(compat(root, "--product", "site", "--against", "acme").breaks).toEqual(["rule-removed bar"]);
  });
});

describe("a side that cannot be had", () => {
  it("is named with the likely reason", () => {
    const { root, git, commit } = makeRepository(makeTree());
    commit("One");
    git("tag", "v1.0.0");
    commit("Two");
    const shallow = join(scratch(), "shallow");
    git("clone", "--quiet", "--depth=1", `file://${root}`, shallow);
    const plain = makeTree();
    for (const [cwd, ref, note] of [
      [root, "1.0.0", 'did you mean "v1.0.0"?'],
      [
        shallow,
        "v1.0.0",
        'this is a shallow clone, which may lack it; "git fetch --unshallow --tags" gets the rest',
      ],
      [plain, "v1.0.0", `${plain} is not in a git repository`],
    ])
      expect(compat(cwd, ref)).toMatchObject({
        status: 2,
        stderr: `error[usage]: "${ref}" is not a file, a folder or a git ref\n  note: ${note}\n`,
      });
  });

  it("does not hide the other products, and is never compatible", () => {
    const ZED = "products/zed/profiles/base.profile";
    const zed = { "products/zed/product.yml": "product: zed\nfull_name: Zed\n", [ZED]: profile(["foo"]) };
    const old = makeTree(zed);
    const root = makeTree({ ...TWO, ...zed, ...accepted("of_zed"), [ZED]: profile(["nothing"]) });
    expect(compat(root, old, "--notes", "notes.md")).toMatchObject({
      status: 1,
      ok: false,
      compatible: false,
      products: ["acme"],
      failed: ["zed"],
      findings: [{ check: "selection-changed" }, { check: "added" }],
      diagnostics: [{ code: "unknown-rule", products: ["zed"], notes: [`in ${root}`] }],
    });
    expect(readdirSync(root)).not.toContain("notes.md");
    expect(content(root, ["compat", old]).stdout.split("\n").at(-2)).toBe(
      'incomplete: "zed" could not be built; the other products have 0 breaks, 2 other changes',
    );
  });
});

describe("--product", () => {
  const policy = (id, controls, more = "") =>
    `id: ${id}\ntitle: Policy\n${more}controls:\n${controls.map((text) => `  - {title: T, id: ${text}}\n`).join("")}`;
  const tree = (...controls) =>
    makeTree({
      "accepted-breaks.yml": "accepted: [{check: select-control, subject: 'for_zed:b', reason: Gone.}]\n",
      "products/zed/product.yml": "product: zed\nfull_name: Zed\n",
      "products/zed/profiles/base.profile": profile(["foo", "of_zed:all", "both:all", "local:all"]),
      [BASE]: profile(["foo", "both:all"]),
      "controls/both.yml": policy("both", ["i, controls: ['imported:a']", ...controls]),
      "controls/for_zed.yml": policy("for_zed", controls, "product: zed\n"),
      "controls/for_acme.yml": policy("for_acme", controls, "product: acme\n"),
      ...Object.fromEntries(
        ["of_zed", "imported", "unused"].map((id) => [`controls/${id}.yml`, policy(id, controls)]),
      ),
      ...Object.fromEntries(
        ["acme", "zed"].map((id) => [`products/${id}/controls/local.yml`, policy("local", controls)]),
      ),
    });

  it("leaves out the policies of other products, whose accepted breaks are not stale", () => {
    const [old, root] = [tree("a", "b"), tree("a")];
    const removed = (...args) => {
      const { findings, stderr } = compat(root, old, ...args);
      expect(stderr).toBe("");
      return [...new Set(findings.map(({ subject }) => subject.split(":")[0]))].sort();
    };
    const own = ["both", "for_acme", "imported", "local", "unused"];
    expect(removed("--product", "acme")).toEqual(own);
    expect(removed()).toEqual([...own, "for_zed", "of_zed"].sort());
  });
});

describe("edited code", () => {
  const tree = (amount, command) => {
    const ids = Array.from({ length: amount }, (_, index) => `r${10 + index}`);
    const files = ids.flatMap((id) => [
      [`content/guide/${id}/rule.yml`, rule()],
      [`content/guide/${id}/bash/shared.sh`, `# platform = multi_platform_all\n${command}\n`],
    ]);
    return makeTree({ ...Object.fromEntries(files), [BASE]: profile(ids) });
  };

  it("is named, and needs only a patch", () => {
    expect(content(tree(1, "false"), ["compat", tree(1, "true")])).toMatchObject({
      status: 0,
      stdout:
        'change[fix-changed]: the bash fix of "r10" changed\ncompatible: 0 breaks, 1 other change; required version bump: patch\n',
    });
  });

  it("is counted in the terminal if there is much, and listed in the notes", () => {
    const root = tree(21, "false");
    expect(content(root, ["compat", tree(21, "true"), "--notes", "notes.md"]).stdout).toBe(
      "change[fix-changed]: bash in 21 rules: r10, r11, r12, ... (--json lists all)\ncompatible: 0 breaks, 21 other changes; required version bump: patch\n",
    );
    expect(
      readFileSync(join(root, "notes.md"), "utf8").match(/^- the bash fix of "r\d+" changed\.$/gm),
    ).toHaveLength(21);
  });
});

describe("a release", () => {
  it("passes with an accepted break only under a major version, and has notes", () => {
    const old = makeTree({
      ...TWO,
      ...version("1.0.0"),
      "content/components/sshd.yml": "name: sshd\nrules: [bar]\n",
    });
    const root = makeTree({ ...version("1.1.0"), ...accepted("bar") });
    expect(compat(root, old)).toMatchObject({
      status: 1,
      stderr: "error[version]: the version is 1.1.0, but the changes since 1.0.0 need 2.0.0 or later\n",
    });
    writeFiles(root, version("2.0.0"));
    expect(compat(root, old, "--notes", "notes.md")).toMatchObject({
      status: 0,
      requiredBump: "major",
      stderr: "",
    });
    expect(readFileSync(join(root, "notes.md"), "utf8")).toBe(`# Acme: changes from 1.0.0 to 2.0.0

## sshd

- **Breaking:** the rule "bar" left the data stream. Reason: Obsolete.

## Profiles

- the profile "base" no longer runs 1 rule: bar.
`);
  });

  it("may wait for the bump of a harmless change, until it is released", () => {
    const [old, root] = [makeTree(version("1.0.0")), makeTree({ ...TWO, ...version("1.0.0") })];
    expect(compat(root, old)).toMatchObject({ status: 0, version: { minimum: "1.1.0", status: "pending" } });
    expect(compat(root, old, "--release").status).toBe(1);
    expect(compat(root, root, "--release")).toMatchObject({ status: 0, stderr: "" });
  });

  it("reports a stale entry, and refuses one without a reason", () => {
    const root = makeTree(accepted("gone"));
    expect(compat(root, root).stderr).toContain(
      'accepted-breaks.yml:2:36 warning[stale-acceptance]: rule-removed finds no break of "gone" in this comparison',
    );
    writeFiles(root, { "accepted-breaks.yml": "accepted: [{check: a, subject: b}]\n" });
    expect(compat(root, root)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('"reason" is required'),
    });
  });

  it("keeps text in the notes as text", () => {
    const findings = [{ breaking: false, subject: "x", message: "a_b is <b>*[x](y)*\n# _z_", product: "p" }];
    expect(releaseNotes({ title: "T", findings, components: [], products: ["p", "q"] })).toBe(
      "# T\n\n## Other\n\n- a_b is \\<b\\>\\*\\[x\\](y)\\* # \\_z\\_. (p)\n",
    );
  });
});

describe("stable profiles", () => {
  const FIX = "content/guide/foo/bash/shared.sh";
  const STABLE = {
    ...TWO,
    "content.yml": "stable: [base]\n",
    [FIX]: "# platform = multi_platform_all\ntrue\n",
  };
  async function recorded(more = {}) {
    const root = makeTree({ ...STABLE, ...more });
    expect((await buildTree(root, { recordBaseline: true })).messages).toBe("");
    expect((await buildTree(root)).messages).toBe("");
    return root;
  }

  it("names the command that records a missing baseline, even after a cached build", async () => {
    const root = await recorded();
    writeFiles(root, { baselines: null });
    expect((await buildTree(root)).messages)
      .toBe(`content.yml:1:10 error[missing-baseline]: the stable profile "base" of acme has no baseline
    1 | stable: [base]
      |          ^^^^
  note: record it with "content build --product acme --record-baseline", and commit baselines/acme/base.json`);
    expect(content(root, ["build", "--product", "acme", "--record-baseline"]).status).toBe(0);
    expect((await buildTree(root)).ok).toBe(true);
  });

  it.each([
    [ONE, 'breaks: the rule "bar" left the data stream'],
    [{ [FIX]: null }, 'breaks: the bash fix of "foo" is gone'],
    [{ "content/guide/foo/rule.yml": rule("requires: [bar]") }, 'breaks: the rule "foo" now requires "bar"'],
    [{ [BASE]: null }, 'breaks: the profile "base" left the data stream'],
    [{ "baselines/acme/base.json": "{}" }, "this is not a baseline of format 1 at format"],
    [{ "content.yml": "stable: [acme/bsae]\n" }, 'no profile "bsae"'],
  ])("fails the build after %j", async (files, message) => {
    const { ok, messages } = await buildTree(writeFiles(await recorded(), files));
    expect([ok, messages]).toEqual([false, expect.stringContaining(message)]);
  });

  it("says nothing of an edited fix", async () => {
    const root = writeFiles(await recorded(), { [FIX]: "# platform = multi_platform_all\nfalse\n" });
    expect(await buildTree(root, { strict: true })).toMatchObject({ ok: true, messages: "" });
  });

  it("lets other profiles change, and accepted breaks pass with a warning", async () => {
    const other = "products/acme/profiles/other.profile";
    const root = await recorded({ [other]: profile(["baz"]), "content/guide/baz/rule.yml": rule() });
    expect((await buildTree(writeFiles(root, { [other]: null }))).messages).toBe("");
    const { ok, diagnostics } = await buildTree(writeFiles(root, { ...ONE, ...accepted("bar") }));
    expect([ok, diagnostics.map(({ message }) => message)]).toEqual([
      true,
      [
        'the stable profile "base" of acme differs from its baseline: the profile "base" no longer runs 1 rule: bar',
      ],
    ]);
  });

  it("does not hold a layer to the promises of the tree below it", async () => {
    const root = writeFiles(scratch(), { "content.yml": `extends: ${await recorded()}\n` });
    expect((await buildTree(root)).messages).toBe("");
  });
});
