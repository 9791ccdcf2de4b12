import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { ROOT } from "../../starter/fixture.ts";
import { content } from "../../support/cli.ts";
import { buildStream, findAll, readXml, shortId, valueCheck, variable } from "../../support/stream.ts";
import { describeWith } from "../../support/tools.ts";
import { buildTree, makeTree, rule, scratch } from "../../support/tree.ts";

test("a rule that no profile selects is built alone, and no other is rendered", async () => {
  const { ids, products } = await buildStream(
    {
      "content/guide/foo/bash/shared.sh": "{{{ broken",
      "content/guide/bar/rule.yml": rule(),
      "content/guide/bar/oval/shared.xml": valueCheck("bar", "var_used", "int", 5),
      "content/guide/var_used.var": variable(),
      "content/guide/var_other.var": variable(),
    },
    { rule: "bar", strict: true },
  );
  expect([ids("Profile"), ids("Rule"), ids("Value")]).toEqual([["bar"], ["bar"], ["var_used"]]);
  expect(products[0].files).toEqual(["ssg-acme-ds.xml"]);
});

test("an unknown id is wrong usage", () => {
  const run = content(makeTree(), ["build", "-p", "acme", "--rule", "fooo"]);
  expect(run.status).toBe(2);
  expect(run.stderr).toMatch(/no rule "fooo"\n.*did you mean "foo"\?/);
});

test("a rule that cannot be loaded shows its own mistake", async () => {
  const { messages } = await buildTree(makeTree({ "content/guide/foo/rule.yml": "title: [" }), {
    rule: "foo",
  });
  expect(messages).toMatch(/^content\/guide\/foo\/rule.yml:.*error\[yaml\]/);
});

test("a rule that the stream cannot hold is an error", async () => {
  const root = makeTree({ "content/guide/draft/rule.yml": rule("documentation_complete: false") });
  expect((await buildTree(root, { rule: "draft" })).messages).toContain(
    'error[unknown-rule]: the data stream of "acme" cannot hold the rule "draft"',
  );
});

describeWith(["oscap"], "a thin stream of the starter content", () => {
  const SPLIT = "sshd_disable_keyboard_interactive";
  test.each([
    [SPLIT, [`${SPLIT}_challenge_response`, `${SPLIT}_kbd_interactive`]],
    [`${SPLIT}_kbd_interactive`, [`${SPLIT}_kbd_interactive`]],
  ])("for %s is valid", async (id, rules) => {
    const built = await buildTree(ROOT, { out: scratch(), products: ["debian12"], rule: id });
    const selected = findAll(readXml(built.read()), "select").map(({ attributes }) =>
      shortId(attributes.idref),
    );
    expect(selected).toEqual(rules);
    const run = spawnSync("oscap", ["ds", "sds-validate", built.stream], { encoding: "utf8" });
    expect(run).toMatchObject({ status: 0, stderr: "" });
  });
});
