import { symlinkSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { describeWith } from "../support/tools.ts";
import { makeTree, rule, scratch, writeFiles } from "../support/tree.ts";
import { capped } from "./capped.ts";

const RULE = "content/guide/foo/rule.yml";
const BUILD = ["build", "--product", "acme"];

async function expectRefusal(run, place, message) {
  const { status, stderr } = await run;
  const [line] = stderr.split("\n").filter((text) => text.includes("error["));
  expect({ status, line: line ?? stderr }).toEqual({ status: 1, line: expect.stringContaining(message) });
  expect(line).toContain(`${place}:`);
  expect(stderr.length).toBeLessThan(5000);
}

/** One build takes all the cases, each in a rule of its own, and must refuse every one. */
async function expectRefusedRules(cases) {
  const path = (name) => `content/guide/${name}/rule.yml`;
  const entries = Object.entries(cases);
  const root = makeTree(Object.fromEntries(entries.map(([name, [text]]) => [path(name), text])));
  const { status, stdout, stderr } = await capped(root, [...BUILD, "--strict", "--json"]);
  expect(status, stderr).toBe(1);
  const found = JSON.parse(stdout).diagnostics.map(({ location, message }) => [location.file, message]);
  expect(Object.fromEntries(found)).toEqual(
    Object.fromEntries(entries.map(([name, [, message]]) => [path(name), expect.stringContaining(message)])),
  );
}

const described = (text) => rule().replace("What.", () => `|-\n  ${text}`);
const doubling = (first, next) =>
  [first, ...Array.from({ length: 40 }, (_, at) => next(at + 1, at))].join("\n");
const nested = (open, close, inner = "") => open.repeat(20_000) + inner + close.repeat(20_000);
const TOO_LONG = "text is longer than 16000000 characters";

describe("a source", () => {
  test("that is too large", async () => {
    const root = makeTree();
    truncateSync(join(root, RULE), 2 ** 31);
    await expectRefusal(capped(root, BUILD), RULE, "this file is larger than 32 MiB");
  });

  test("with runaway YAML", () =>
    expectRefusedRules({
      aliases: [
        doubling("a0: &a0 [x]", (n, m) => `a${n}: &a${n} [*a${m}, *a${m}]`),
        "aliases expand to too much data",
      ],
      flow: [`a: ${nested("[", "]")}`, "nested more than 200 deep"],
      block: [`a:\n${"- ".repeat(20_000)}x`, "nested more than 200 deep"],
      key: [`${"k".repeat(2000)}: x`, "a key cannot be longer than 1024 characters"],
    }));

  test("with runaway XML", () =>
    expectRefusedRules({
      nesting: [described(nested("<b>", "</b>")), "elements are nested more than 200 deep"],
      doctype: [described('<!DOCTYPE a [<!ENTITY a "aaaa">]>&a;'), "DOCTYPE"],
    }));

  test("with runaway Jinja", () =>
    expectRefusedRules({
      brackets: [described(`{{{ ${nested("( ", " )", "1")} }}}`), "nested more than 100 deep"],
      blocks: [described(nested("{{% if 1 %}}", "{{% endif %}}")), "nested more than 100 deep"],
      recursion: [
        described("{{% macro m() %}}{{{ m() }}}{{% endmacro %}}{{{ m() }}}"),
        "nested more than 200 deep",
      ],
      loops: [
        described("{{% for a in range(9999) %}}{{% for b in range(9999) %}}{{% endfor %}}{{% endfor %}}"),
        "more than 1000000 loop iterations and calls",
      ],
      range: [described("{{{ range(10 ** 10) | list }}}"), "list has more than 1000000 items"],
      list_times: [described("{{{ [1] * 10 ** 10 }}}"), "list has more than 1000000 items"],
      letters: [described("{{{ ('x' * 2000000) | list }}}"), "list has more than 1000000 items"],
      output: [described("{{% for a in range(9999) %}}{{{ 'x' * 99999 }}}{{% endfor %}}"), TOO_LONG],
      text_times: [described("{{{ 'x' * 10 ** 10 }}}"), TOO_LONG],
      power: [described("{{{ 9 ** (9 ** 9) }}}"), "the power is too large"],
      padding: [described("{{{ 'x'.ljust(10 ** 10) }}}"), TOO_LONG],
      width: [described("{{{ '%9999999999s' % 'x' }}}"), TOO_LONG],
      indent: [described("{{{ ('a\\n' * 99999) | indent(99999) }}}"), TOO_LONG],
      replace: [described("{{{ ('x' * 99999).replace('x', 'y' * 99999) }}}"), TOO_LONG],
      shared_lists: [
        described(
          "{{% set n = namespace(a=[1]) %}}{{% for i in range(60) %}}{{% set n.a = [n.a, n.a] %}}{{% endfor %}}{{{ n.a }}}",
        ),
        TOO_LONG,
      ],
    }));

  test("with a runaway platform expression", async () => {
    const root = makeTree({ [RULE]: rule(`platform: ${nested("(", ")", "machine")}`) });
    await expectRefusal(capped(root, BUILD), RULE, "longer than 1000 words");
  });

  test.each([
    ["double", doubling("  a0: x", (n, m) => `  a${n}: \${a${m}}-\${a${m}}`)],
    ["nest", `  a: a\n  b: ${nested("${", "}", "a")}`],
  ])("with parameter references that %s", async (_, parameters) => {
    const root = makeTree({
      "content.yml": `parameters:\n${parameters}\n`,
      [RULE]: described("{{{ parameters | length }}}"),
    });
    await expectRefusal(capped(root, BUILD), "content.yml", "references");
  });
});

test.each([
  ["itself", { "a/loop": "loop" }, "too many symbolic links"],
  ["the folders above", { "a/loop": "..", "a/loop2": "." }, "leads back to a folder that holds it"],
  ["a link back", { "a/loop": "../b", "b/loop": "../a" }, "leads back to a folder that holds it"],
])("a link in the guide that leads to %s", async (_, links, message) => {
  const root = makeTree({ "content/guide/a/notes.txt": "", "content/guide/b/notes.txt": "" });
  for (const [link, target] of Object.entries(links)) symlinkSync(target, join(root, "content/guide", link));
  await expectRefusal(capped(root, BUILD), "loop", message);
});

describe.each([
  ["a data stream", () => [scratch(), ["diff", "bad.xml", "bad.xml"]]],
  ["a tailoring", () => [makeTree(), ["compat", ".", ".", "--product", "acme", "--tailoring", "bad.xml"]]],
])("%s", (_, setUp) => {
  const entities = doubling('<!ENTITY a0 "x">', (n, m) => `<!ENTITY a${n} "&a${m};&a${m};">`);

  test.each([
    ["this file is larger than 256 MiB", "", 2 ** 30],
    ["elements are nested more than 200 deep", nested("<a>", "</a>")],
    ["DOCTYPE", `<!DOCTYPE a [${entities}]><a>&a40;</a>`],
  ])("is refused: %s", async (message, text, size) => {
    const [dir, args] = setUp();
    writeFiles(dir, { "bad.xml": text });
    if (size) truncateSync(join(dir, "bad.xml"), size);
    await expectRefusal(capped(dir, args), "bad.xml", message);
  });
});

describeWith(["python3"], "a hook", () => {
  test("is stopped at the time limit, and runs again once that is raised", async () => {
    const root = makeTree({
      [RULE]: rule("template: { name: slow, vars: {} }"),
      "content/templates/slow/template.yml": "supported_languages: [bash]\n",
      "content/templates/slow/bash.template": "# platform = multi_platform_all\ntrue\n",
      "content/templates/slow/template.py": `
        import os, time
        def preprocess(data, lang):
            time.sleep(int(os.environ["PAUSE"]))
            return data
        `,
    });
    const hung = capped(root, BUILD, { CONTENT_HOOK_SECONDS: "1", PAUSE: "60" });
    await expectRefusal(hung, RULE, "it ran for more than 1 s (CONTENT_HOOK_SECONDS)");
    expect(await capped(root, BUILD, { CONTENT_HOOK_SECONDS: "20", PAUSE: "0" })).toMatchObject({
      status: 0,
    });
  });

  test("has a limit in whole seconds", async () => {
    expect(await capped(makeTree(), BUILD, { CONTENT_HOOK_SECONDS: "soon" })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('CONTENT_HOOK_SECONDS must be a whole number above 0, not "soon"'),
    });
  });
});
