// After an edit within rules, a build of the data stream does only those rules again.
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { fileCheck } from "../../support/stream.ts";
import { describeWith } from "../../support/tools.ts";
import { buildTree, makeTree, profile, rule, scratch } from "../../support/tree.ts";

const FOO = "content/guide/top/foo";
const HEADER = "# platform = multi_platform_all\n";
const SHARED_OBJECT =
  '<unix:file_object id="obj_both" version="1"><unix:filepath>/both</unix:filepath></unix:file_object>';
const withShared = (id) => fileCheck(id, `/${id}`).replace("</def-group>", `${SHARED_OBJECT}</def-group>`);

const FILES = {
  "products/acme/profiles/base.profile": profile(["foo", "bar", "baz"]),
  "content/guide/foo/rule.yml": null,
  "content/guide/top/group.yml": "title: Top\ndescription: All.\n",
  "content/guide/var_x.var": "type: string\ntitle: X\ndescription: X.\noptions: { default: two words }\n",
  "content/guide/var_y.var": "type: string\ntitle: Y\ndescription: Y.\noptions: { default: y1 }\n",
  [`${FOO}/rule.yml`]: rule("ocil: Look.\nocil_clause: it is bad\nformerly: [old, older]\nrequires: [bar]\n"),
  [`${FOO}/oval/shared.xml`]: withShared("foo"),
  [`${FOO}/bash/shared.sh`]: `${HEADER}x='(bash-populate var_x)'\necho one\n`,
  [`${FOO}/ansible/shared.yml`]: `${HEADER}- name: "{{{ rule_title }}}"\n  ansible.builtin.command: "true"\n`,
  "content/guide/top/bar/rule.yml": rule(),
  "content/guide/top/bar/oval/shared.xml": withShared("bar"),
  "content/guide/top/bar/bash/shared.sh": `${HEADER}echo bar\n`,
  "content/guide/top/baz/rule.yml": rule("template: { name: say, vars: { word: hello } }\n"),
  "content/templates/say/template.yml": "supported_languages: [bash]\n",
  "content/templates/say/bash.template": `${HEADER}echo {{{ WORD }}}\n`,
  "content/templates/shout/template.yml": "supported_languages: [bash]\n",
  "content/templates/shout/bash.template": `${HEADER}echo {{{ WORD }}}!\n`,
  "content/guide/top/unused/rule.yml": rule(),
  "content/notes.txt": "echo included\n",
};

afterEach(() => vi.useRealTimers());

/** Builds, and then makes each edit and builds again. Tells for each whether the product was linked again. */
async function linksAfter(files, ...edits) {
  const root = makeTree({ ...FILES, ...files });
  const options = { only: "datastream", time: undefined };
  const first = await buildTree(root, options);
  expect(first.ok, first.messages).toBe(true);
  const linked = [];
  for (const [day, [path, from, to]] of edits.entries()) {
    const before = readFileSync(join(root, path), "utf8");
    expect(before).toContain(from);
    writeFileSync(
      join(root, path),
      before.replace(from, () => to),
    );
    // Only a full build stores its units.
    const units = join(first.out, ".cache/acme/base");
    rmSync(units, { force: true });
    vi.setSystemTime(Date.now() + (day + 1) * 90_061_000);
    const again = await buildTree(root, options);
    linked.push(existsSync(units));
    const clean = await buildTree(root, { ...options, out: scratch(), cache: false });
    expect(again.messages).toBe(clean.messages);
    if (clean.ok) expect(again.read()).toBe(clean.read());
  }
  return linked;
}

test("edits of text are not linked again, however many follow each other", async () => {
  const edits = [
    [`${FOO}/rule.yml`, "A rule", "Eine längere Regel"],
    ["content/guide/top/bar/bash/shared.sh", "echo bar", "echo 'a much longer <text>'"],
    [`${FOO}/rule.yml`, "What.", "<tt>This</tt> now."],
    [`${FOO}/rule.yml`, "Why.", "So."],
    [`${FOO}/rule.yml`, "Look.", "Look twice."],
    [`${FOO}/bash/shared.sh`, "echo one", 'echo "$x"'],
    [`${FOO}/oval/shared.xml`, "/foo", "/etc/foo.d/foo"],
    ["content/guide/top/bar/oval/shared.xml", "/bar", "/b"],
    ["content/guide/top/baz/rule.yml", "hello", "goodbye"],
    ["content/guide/top/unused/rule.yml", "What.", "Else."],
  ];
  expect(await linksAfter({}, ...edits)).toEqual(edits.map(() => false));
});

test.each([
  ["the severity", `${FOO}/rule.yml`, "low", "high"],
  ["a first question", "content/guide/top/bar/rule.yml", "severity:", "ocil: Ask.\nseverity:"],
  ["a variable in prose", `${FOO}/rule.yml`, "What.", 'Is <sub idref="var_y" />.'],
  ["a variable for the operator", `${FOO}/rule.yml`, "What.", "Is {{.var_y}}."],
  ["a variable in a fix", `${FOO}/bash/shared.sh`, "echo one", "y='(bash-populate var_y)'"],
  [
    "a value that now breaks a fix",
    `${FOO}/bash/shared.sh`,
    "x='(bash-populate var_x)'",
    "x=(bash-populate var_x)",
  ],
  ["a fix that Bash cannot parse", `${FOO}/bash/shared.sh`, "echo one", "if"],
  ["an entity that two rules define", `${FOO}/oval/shared.xml`, "/both", "/mine"],
  ["a fix for other products", `${FOO}/bash/shared.sh`, "multi_platform_all", "Other Linux"],
  ["a further file", `${FOO}/bash/shared.sh`, "echo one", '{{% include "content/notes.txt" %}}'],
  ["another template", "content/guide/top/baz/rule.yml", "say", "shout"],
  [
    "a platform of a rule that is not selected",
    "content/guide/top/unused/rule.yml",
    "severity:",
    "platform: nowhere\nseverity:",
  ],
  ["a group", "content/guide/top/group.yml", "Top", "Summit"],
])("an edit that can reach further is: %s", async (_, ...edit) => {
  expect(await linksAfter({}, edit)).toEqual([true]);
});

test("a file that another rule includes is not one rule's, also if that began after the last linking", async () => {
  const include = `{{% include "content/guide/top/bar/bash/shared.sh" %}}`;
  expect(
    await linksAfter(
      {},
      [`${FOO}/bash/shared.sh`, "echo one", include],
      ["content/guide/top/bar/bash/shared.sh", "echo bar", "echo both"],
    ),
  ).toEqual([true, true]);
});

describeWith(["python3"], "a template's hook", () => {
  const hook = (expression) => ({
    "content/templates/say/template.py": `def preprocess(data, lang):\n    return {"word": ${expression}}\n`,
  });
  const BAZ = "content/guide/top/baz";

  test("runs again only for new values", async () => {
    const edits = [
      [`${BAZ}/rule.yml`, "A rule", "The rule"],
      [`${BAZ}/rule.yml`, "hello", "goodbye"],
    ];
    expect(await linksAfter(hook('data["word"].upper()'), ...edits)).toEqual([false, false]);
  });

  test("runs again for a file of the rule that it reads", async () => {
    const files = { ...hook(`open("${BAZ}/word.txt").read()`), [`${BAZ}/word.txt`]: "first" };
    expect(await linksAfter(files, [`${BAZ}/word.txt`, "first", "second"])).toEqual([false]);
  });
});

test("the search for unread files makes an edit reach further only if that includes one", async () => {
  const files = {
    [`${FOO}/stray.var`]: "echo stray\n",
    "content/guide/top/unused/bash/shared.sh": `${HEADER}echo unused\n`,
  };
  const edits = [
    [`${FOO}/rule.yml`, "A rule", "The rule"],
    ["content/guide/top/unused/bash/shared.sh", "echo unused", "echo other"],
    ["content/guide/top/unused/bash/shared.sh", "echo other", `{{% include "${FOO}/stray.var" %}}`],
  ];
  expect(await linksAfter(files, ...edits)).toEqual([false, false, true]);
});

test("a profile that filters by title sees a new one", async () => {
  const filtered = profile(["foo", "bar"], `filter_rules: '"Old" not in title'\n`);
  const files = { "products/acme/profiles/base.profile": filtered };
  expect(await linksAfter(files, [`${FOO}/rule.yml`, "A rule", "Old"])).toEqual([true]);
});

test("a stream that someone has changed is not drawn on", async () => {
  const root = makeTree(FILES);
  const { stream, read } = await buildTree(root, { only: "datastream" });
  writeFileSync(stream, read().replace("echo bar", "echo BAD"));
  writeFileSync(join(root, FOO, "bash/shared.sh"), `${FILES[`${FOO}/bash/shared.sh`]}echo two\n`);
  expect((await buildTree(root, { only: "datastream" })).read()).toContain("echo bar");
});
