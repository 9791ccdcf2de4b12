import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { loadComponents } from "../../src/authoring/components/find.ts";
import { assessImpact } from "../../src/history/impact/impact.ts";
import { withTree } from "../../src/tree/tree.ts";
import { daemonTree } from "../authoring/components/fixture.ts";
import { content } from "../support/cli.ts";
import { makeTree, rule, writeFiles } from "../support/tree.ts";

const impact = (from, to, { files } = {}) =>
  withTree(daemonTree(files), {}, async (tree) =>
    assessImpact(tree, loadComponents(tree)[0], { product: "acme", from, to }, async () => []),
  );
const names = (shifts) => shifts.map(({ rule, variant }) => (variant ? `${rule}/${variant}` : rule));
const ids = (items) => items.map(({ id }) => id);

test("an upgrade moves split and merged variants, and rules that inherit a platform", async () => {
  const { declared, stops, starts, unplaced } = await impact("8.0", "8.10");
  expect(ids(declared)).toEqual(["ignored", "nine", "nameless", "ten"]);
  expect(names(stops)).toEqual(["halves/old", "heir", "joined/old"]);
  expect(names(starts)).toEqual(["halves/new", "joined/new"]);
  expect(unplaced).toEqual(["Once it was rewritten."]);
});

test("a downgrade is the reverse", async () => {
  const { direction, declared, stops, starts, controls } = await impact("8.10", "8.0");
  expect([direction, ids(declared)]).toEqual(["downgrade", ["ten", "nine", "nameless", "ignored"]]);
  expect(names(stops)).toEqual(["halves/new", "joined/new"]);
  expect(names(starts)).toEqual(["halves/old", "heir", "joined/old"]);
  expect(controls).toEqual([]);
});

test("a version has the changes of its own number, whatever its patch level or release", async () => {
  expect(ids((await impact("8.9p1-3", "8.10p1")).declared)).toEqual(["ten"]);
  expect(await impact("8.9", "8.9")).toMatchObject({ direction: "none", declared: [], stops: [] });
});

test("a rule is lost only if no selected variant takes over", async () => {
  const { controls, profiles } = await impact("8.0", "8.10");
  expect(controls).toMatchObject([
    { id: "alone", lost: ["heir"], remaining: [] },
    { id: "shared", lost: ["heir"], remaining: ["foo"] },
  ]);
  expect(profiles).toMatchObject([
    { id: "base", lost: ["heir"] },
    { id: "pinned", lost: ["halves"], remaining: [] },
  ]);
});

test("a rule that stops on some systems only comes with an example", async () => {
  expect((await impact("8.10", "9.0")).stops).toMatchObject([
    { rule: "either", example: "package[daemond], no package[other]" },
  ]);
});

test("a variant or a platform at the version is a reaction", async () => {
  const { declared, unanswered } = await impact("8.0", "9");
  expect(declared.at(-1)).toMatchObject({ adapted: ["halves"], unadapted: ["foo"] });
  expect(unanswered).toEqual(["ignored", "nameless"]);
});

test("so is a commit that the index ties to the change", () => {
  const root = daemonTree();
  const git = (...args) =>
    execFileSync("git", ["-c", "user.name=Test", "-c", "user.email=test@example.org", ...args], {
      cwd: root,
      stdio: "pipe",
    });
  git("init");
  git("add", ".");
  git("commit", "-m", "Start");
  const run = () => content(root, "changes impact daemon --from 8.4 --to 8.5 -p acme".split(" ")).stdout;
  expect(run()).toContain("No reaction yet\n  8.5  ignored\n");
  writeFiles(root, { "content/guide/foo/rule.yml": rule("# Reworded.\n") });
  git("commit", "-am", "Adapt foo to 8.5 (#7)");
  const stdout = run();
  expect(stdout).toContain("#7 Adapt foo to 8.5 (inferred: mentions 8.5)");
  expect(stdout).toContain("1 declared change, 0 with no reaction.");
});

test("the product's facts count", async () => {
  const files = (fact) => ({
    "products/acme/product.yml": `product: acme\nfull_name: Acme\nfacts: ["${fact}"]\n`,
  });
  expect((await impact("8.10", "9.0", { files: files("package[other]") })).stops).toEqual([]);
  await expect(impact("8.0", "9.0", { files: files("package[daemond]>=8.7") })).rejects.toThrow(
    "the facts of acme rule out version 8.0",
  );
});

test("an empty changelog is said, and not counted as zero changes", () => {
  const root = makeTree({
    "content/components/daemon.yml": "name: daemon\npackages: [daemon]\nrules: [foo]\n",
  });
  const args = ["changes", "impact", "daemon", "--from", "1", "--to", "2", "-p", "acme"];
  const { stdout } = content(root, args);
  expect(stdout).toContain("Nothing is declared for daemon, so this cannot tell whether the move is safe.");
  expect(stdout).not.toContain("0 declared changes");
  expect(JSON.parse(content(root, [...args, "--json"]).stdout).changelogEntries).toBe(0);
});
