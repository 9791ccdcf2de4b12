import { symlinkSync } from "node:fs";
import { join, relative } from "node:path";
import { expect, test } from "vitest";
import { briefFailure, FOO, resolved } from "../../support/resolve.ts";
import { buildTree, makeTree, rule, scratch, writeFiles } from "../../support/tree.ts";

const MACROS = "content/macros/m.jinja";

test("a misspelt macro gets a suggestion", async () => {
  expect(
    await briefFailure({
      [MACROS]: "{{% macro hello() %}}x{{% endmacro %}}",
      [FOO]: rule("ocil: {{{ helo() }}}\n"),
    }),
  ).toMatchInlineSnapshot(`
    "content/guide/foo/rule.yml:5:11 error[jinja]: "helo" is undefined
      note: did you mean "hello"?"
  `);
});

test("a failure in a macro shows the chain of calls", async () => {
  expect(
    await briefFailure({
      [MACROS]:
        "{{% macro a() %}}{{{ b() }}}{{% endmacro %}}\n{{% macro b() %}}{{{ 1 + 'a' }}}{{% endmacro %}}",
      [FOO]: rule("ocil: {{{ a() }}}\n"),
    }),
  ).toMatchInlineSnapshot(`
    "content/guide/foo/rule.yml:5:11 error[jinja]: cannot apply "+" to int and str
      note: in the macro "a", at content/macros/m.jinja:1:22
      note: in the macro "b", at content/macros/m.jinja:2:24"
  `);
});

test("a macro that does not parse is one error, however many rules call it", async () => {
  expect(
    await briefFailure({
      [MACROS]: "{{% macro a() %}}{{% if %}}{{% endmacro %}}\n",
      [FOO]: rule("ocil: {{{ a() }}}\n"),
      "content/guide/bar/rule.yml": rule("ocil: {{{ a() }}}\n"),
    }),
  ).toMatchInlineSnapshot(`"content/macros/m.jinja:1:25 error[jinja]: expected an expression, found "%}}""`);
});

test("lines are those of the source, not of the expansion", async () => {
  expect(await briefFailure({ [FOO]: rule("{{% if false %}}\na: 1\nb: 2\n{{% endif %}}\nplatfrom: a\n") }))
    .toMatchInlineSnapshot(`
    "content/guide/foo/rule.yml:9:1 error[unknown-key]: unknown key "platfrom"
      note: did you mean "platform"?"
  `);
});

test("an include is found beside the file or from the root", async () => {
  const { foo } = await resolved({
    "content/guide/foo/near.txt": "near",
    "content/far.txt": "far",
    [FOO]: rule().replace("A rule", '{{% include "near.txt" %}}-{{% include "content/far.txt" %}}'),
  });
  expect(foo.title).toBe("near-far");
});

test.each(["relative", "absolute", "link"])("an include cannot leave the tree: %s", async (way) => {
  const outside = join(writeFiles(scratch(), { "outside.txt": "ocil: outside" }), "outside.txt");
  const root = makeTree();
  symlinkSync(outside, join(root, "link.txt"));
  const path = { relative: relative(root, outside), absolute: outside, link: "link.txt" }[way];
  const { messages } = await buildTree(writeFiles(root, { [FOO]: rule(`{{% include "${path}" %}}\n`) }));
  expect(messages.split("\n")[0]).toBe(`${FOO}:5:1 error[jinja]: no template "${path}"`);
});

test("a mistake in what a macro writes is traced through its callers and filters to its line", async () => {
  const { messages } = await buildTree(
    makeTree({
      "content/macros/outer.jinja": "{{% macro outer() %}}\nFirst.\n{{{ inner() }}}\n{{% endmacro %}}\n",
      "content/macros/inner.jinja": "{{% macro inner() %}}\nFine.\nAnd & not.\n{{% endmacro %}}\n",
      "content/guide/foo/rule.yml":
        "title: T\ndescription: |-\n    {{{ outer() | indent(4) }}}\nrationale: R\nseverity: low\n",
    }),
  );
  expect(messages.split("\n").slice(-2)).toEqual([
    '  note: in the macro "outer", at content/macros/outer.jinja:3:1',
    '  note: in the macro "inner", at content/macros/inner.jinja:3:5',
  ]);
});

test.each([
  [
    { "content/macros/m.jinja": "Text.\n{{% endmacro %}}\n", [FOO]: rule("ocil: {{{ lost() }}}") },
    "a mistake at content/macros/m.jinja:2:",
  ],
  [
    {
      "controls/p.yml": "id: p\ntitle: P\nlevels: [{id: lows}]\n",
      "controls/p/a.yml": "controls: [{id: a, levels: [low]}]\n",
    },
    "the levels are declared in controls/p.yml",
  ],
])("an unknown name also points at the file that was meant to define it (%#)", async (files, note) => {
  expect(await briefFailure(files, { strict: true })).toContain(note);
});
