import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { content } from "../../support/cli.ts";
import { buildTree, makeTree, profile, rule } from "../../support/tree.ts";

const OWN = "products/acme/controls/stig_acme.yml";
const PART = "controls/wide/one.yml";
const PINNED = "tests/data/profile_stability";
const stig = (rules) =>
  `id: stig_acme\ntitle: S\nlevels:\n  - id: A-1\ncontrols:\n  - id: A-1\n    status: automated\n${rules}  - id: A-2\n    rules: [foo]\n`;
const LISTED = "    rules:\n      - old  # why\n      - old.severity=high\n      - older\n      - old_too\n";

/** `acme` has a policy of its own. `other` gets the policy `wide`, which is split over a folder, through `outer`. */
function added(files, ...flags) {
  const root = makeTree({
    [OWN]: stig(LISTED),
    "controls/wide.yml": "id: wide\ntitle: W\n",
    [PART]: "controls:\n  - id: W-1\n    rules: [older]\n",
    "controls/outer.yml": "id: outer\ntitle: O\ncontrols:\n  - id: O-1\n    controls: [wide:W-1]\n",
    "products/acme/profiles/base.profile": profile(["stig_acme:all"]),
    "products/other/product.yml": "product: other\nfull_name: Other Linux\n",
    "products/other/profiles/base.profile": profile(["outer:all"]),
    [`${PINNED}/acme/base.profile`]: "foo\nold \nold.severity=high\nold_too\nolder\nstale\n",
    [`${PINNED}/other/base.profile`]: "older\n",
    "content/references/cce-acme-avail.txt": "CCE-80901-2\n",
    "content/components/net.yml": "name: net\npackages: [net]\nrules:\n- old\n",
    "content/guide/net/group.yml": "title: Net\ndescription: Net.\n",
    "content/guide/net/old/rule.yml": rule(),
    "content/guide/net/old/policy/stig/acme.yml": "checktext: Look.\n",
    "content/guide/net/old/policy/stig/shared.yml": "checktext: Look.\n",
    "content/guide/older/rule.yml": rule(),
    "content/guide/old_too/rule.yml": rule(),
    ...files,
  });
  const read = (path) => readFileSync(join(root, path), "utf8");
  const has = (path) => existsSync(join(root, path));
  return { root, read, has, ...content(root, ["rule", "new", "fresh", ...flags]) };
}

test("a rule takes over the first control, joins the second, and the old rules still ship", async () => {
  const flags = ["--control", "stig_acme:A-1", "wide:W-1", "--replaces", "old", "older"];
  const { root, read, has, status, stderr } = added({}, ...flags);
  expect(status, stderr).toBe(0);
  expect(read(OWN)).toBe(
    stig("    rules:\n      - fresh  # why\n      - fresh.severity=high\n      - old_too\n"),
  );
  expect(read(PART)).toContain("rules: [older, fresh]\n");
  expect(read(`${PINNED}/acme/base.profile`)).toBe("foo\nfresh\nfresh.severity=high\nold_too\nstale\n");
  expect(read(`${PINNED}/other/base.profile`)).toBe("fresh\nolder\n");
  expect(read("content/components/net.yml")).toContain("- fresh\n");
  expect(read("content/guide/net/fresh/rule.yml")).toMatch(
    /^documentation_complete: true\n[^]*cce@acme: CCE-80901-2/,
  );
  const texts = ["fresh/policy/stig/acme.yml", "old/policy/stig/acme.yml", "old/policy/stig/shared.yml"];
  expect(texts.map((path) => has(`content/guide/net/${path}`))).toEqual([true, false, true]);
  expect(stderr).toMatch(/wide:W-1 still lists older[^]*other now selects the rule in: base/);
  expect(has("products/other/profiles/default.profile")).toBe(false);

  const built = await buildTree(root);
  expect(built.messages).toBe("");
  const ids = (pattern) => built.read().match(pattern).sort();
  expect(ids(/(?<=:Rule id="\S*_rule_)\w+/g)).toEqual(["foo", "fresh", "old", "old_too", "older"]);
  expect(ids(/(?<=:select idref="\S*_rule_)\w+(?=" selected="true")/g)).toEqual(["foo", "fresh", "old_too"]);
});

const OTHER_POOL = { "content/references/cce-other-avail.txt": "CCE-80902-0\n" };

test("a policy for any product brings a CCE for each that selects the rule, and a place beside the control's rule", () => {
  const files = { ...OTHER_POOL, [PART]: "controls:\n  - id: W-1\n    rules: [old]\n" };
  const { read, status, stderr } = added(files, "--control", "wide:W-1");
  expect(status, stderr).toBe(0);
  expect(read("content/guide/net/fresh/rule.yml").match(/cce@.*/g)).toEqual(["cce@other: CCE-80902-0"]);
  expect(read("content/references/cce-other-avail.txt")).toBe("");
  expect(read("content/components/net.yml")).toContain("- fresh\n");
});

test("with --product, no other product spends a CCE, and those that lack one are named", () => {
  const { read, stderr } = added(OTHER_POOL, "--control", "wide:W-1", "--product", "acme");
  expect(read("content/references/cce-other-avail.txt")).toBe("CCE-80902-0\n");
  expect(stderr).toContain(
    'It has no CCE for other: "content rule extend fresh --product other" gives it one.',
  );
});

test.each([
  ["names products with different guides", "product: [acme, other]\n", "[far]"],
  ["names no product, and has an empty control", "", "[]"],
])("a policy that %s puts the rule where its profiles find it", (_, key, rules) => {
  const files = {
    ...OTHER_POOL,
    "products/other/product.yml": "product: other\nfull_name: Other Linux\nbenchmark_root: ../../apps\n",
    "apps/benchmark.yml": "title: Apps\ndescription: Apps.\n",
    "apps/far/rule.yml": rule(),
    "controls/wide.yml": `id: wide\ntitle: W\n${key}`,
    [PART]: `controls:\n  - id: W-1\n    rules: ${rules}\n`,
  };
  const { read, status, stderr } = added(files, "--control", "wide:W-1");
  expect(status, stderr).toBe(0);
  expect(read("apps/fresh/rule.yml").match(/cce@.*/g)).toEqual(["cce@other: CCE-80902-0"]);
  expect(stderr).toContain("other now selects the rule in: base.");
});

const ifOther = (lines) => `{{% if product == "other" %}}\n${lines}{{% endif %}}\n`;

test.each([
  ["", "    rules:\n        - fresh\n"],
  ["    rules: []\n", "    rules: [fresh]\n"],
  [
    `    rules:\n    - old\n${ifOther("    - older\n")}`,
    `    rules:\n    - old\n    - fresh\n${ifOther("    - older\n")}`,
  ],
  [`    rules:\n${ifOther("    - older\n")}`, `    rules:\n    - fresh\n${ifOther("    - older\n")}`],
])("a rule joins %j outside any condition", (before, after) => {
  const { read, status, stderr } = added({ [OWN]: stig(before) }, "--control", "stig_acme:A-1");
  expect(status, stderr).toBe(0);
  expect(read(OWN)).toBe(stig(after));
});

test("a profile that drops the old rule is pointed out", () => {
  const files = { "products/acme/profiles/less.profile": profile(["!older"], "extends: base\n") };
  const { stderr } = added(files, "--control", "stig_acme:A-1", "--replaces", "older");
  expect(stderr).toContain("products/acme/profiles/less.profile drops older on purpose");
});

test("a rule that the scanner skips without the old one gets a warning, unless it was skipped before", () => {
  const files = {
    "content/guide/foo/rule.yml": rule("requires: [older]\n"),
    "content/guide/old_too/rule.yml": rule("conflicts: [old]\n"),
  };
  const { status, stderr } = added(files, "--control", "stig_acme:A-1", "--replaces", "older", "--quiet");
  expect(status, stderr).toBe(0);
  expect(stderr).toBe(
    'warning: A scan of acme will skip a selected rule in base: the rule "foo" requires "older", which is not selected.\n',
  );
});

test("extending a rule to a profile that lacks what it requires gets the same warning", () => {
  const root = makeTree({
    "content/guide/bar/rule.yml": rule("requires: [baz]\n"),
    "content/guide/baz/rule.yml": rule(),
    "products/acme/profiles/more.profile": profile(["baz"]),
  });
  const { stderr } = content(root, ["rule", "extend", "bar", "--product", "acme", "--profile", "base"]);
  expect(stderr).toContain('will skip a selected rule in base: the rule "bar" requires "baz"');
});

test.each([
  [{}, ["--control", "A-1"], '--control takes POLICY:ID, not "A-1"'],
  [{}, ["--control", "stig_acm:A-1"], 'did you mean "stig_acme"?'],
  [{}, ["--control", "stig_acme:A-3"], `${OWN} has no control "A-3"`],
  [{}, ["--control", "stig_acme:A-1", "-p", "other"], 'no policy "stig_acme"'],
  [{}, ["--control", "stig_acme:A-2", "--replaces", "old"], 'stig_acme:A-2 does not list "old"'],
  [{}, ["--replaces", "old"], "--replaces needs --control"],
  [{ "products/other/controls/s.yml": stig("") }, ["--control", "stig_acme:A-1"], "choose with --product"],
  [
    { [OWN]: stig('    rules:\n      - {{{ "old" }}}\n') },
    ["--control", "stig_acme:A-1", "--replaces", "old"],
    '"old" is not written out in this control',
  ],
])("writes nothing for a bad request (%#)", (files, flags, message) => {
  const { read, status, stderr } = added(files, ...flags);
  expect(status).toBeGreaterThan(0);
  expect(stderr).toContain(message);
  expect(read("content/references/cce-acme-avail.txt")).toBe("CCE-80901-2\n");
});
