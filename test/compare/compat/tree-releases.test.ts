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
