// A data stream names nothing that it lacks, and a profile's script does what the scanner would.
import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { BASE, FOO, rules, VAR_X } from "../../support/resolve.ts";
import { buildStream, errorsOf, shortId } from "../../support/stream.ts";
import { describeWith } from "../../support/tools.ts";
import { profile, rule } from "../../support/tree.ts";

const group = (more = "") => `title: A group\n${more}`;
const idrefs = (built, name) => built.all(name).map(({ attributes }) => shortId(attributes.idref));
const headlines = ({ messages }) => messages.split("\n").filter((line) => /^\S/.test(line));

/** The rules that the scanner looks at. It must not abort or refuse the stream. */
function scanned({ stream }) {
  const { status, stdout, stderr } = spawnSync(
    "oscap",
    ["xccdf", "eval", "--progress", "--profile", "base", stream],
    { encoding: "utf8" },
  );
  expect([0, 2], stderr).toContain(status);
  return [...stdout.matchAll(/content_rule_(\w+):/g)].map(([, id]) => id);
}

describeWith(["oscap"], "under the scanner", () => {
  test("a conflict with a rule or a group that no profile needs is left out", async () => {
    const built = await buildStream({
      [BASE]: profile(["a"]),
      "content/guide/g/group.yml": group("conflicts: [h]"),
      "content/guide/g/a/rule.yml": rule("conflicts: [z]"),
      "content/guide/h/group.yml": group(),
      ...rules("h/z"),
    });
    expect([built.messages, idrefs(built, "conflicts"), scanned(built)]).toEqual(["", [], ["a"]]);
  });

  test("a required rule stays in the stream, unselected, and the profile gets a warning", async () => {
    const built = await buildStream({
      [BASE]: profile(["foo", "a"]),
      "content/guide/a/rule.yml": rule("requires: [y]"),
      "content/guide/y/rule.yml": rule("requires: [z]"),
      ...rules("z"),
    });
    expect([built.ids("Rule"), scanned(built)]).toEqual([["a", "foo", "y", "z"], ["foo"]]);
    expect(built.messages).toMatchInlineSnapshot(`
      "products/acme/profiles/base.profile:5:5 warning[skipped-rule]: the scanner skips a selected rule of "base": the rule "a" requires "y", which is not selected
          5 |   - "a"
            |     ^^^
        note: the link is at content/guide/a/rule.yml:5:12
        note: the profile's script and playbook leave out the fix too"
    `);
  });

  test("the script and the playbook fix exactly the rules that the scanner looks at", async () => {
    const paths = ["a", "b", "g/c", "g/d", "g/h/e", "k/f"];
    const [ruleIds, groupPaths] = [paths.map((path) => path.at(-1)), ["g", "g/h", "k"]];
    const few = (ids) => fc.subarray(ids, { maxLength: 1 });
    const links = (ids, count) =>
      fc.array(fc.record({ requires: few(ids), conflicts: few(ids) }), {
        minLength: count,
        maxLength: count,
      });
    const yaml = ({ requires, conflicts }) => `requires: [${requires}]\nconflicts: [${conflicts}]\n`;
    const trees = fc.record({
      selected: fc.subarray(ruleIds, { minLength: 4 }),
      ofRules: links(ruleIds, paths.length),
      ofGroups: links(["g", "h", "k"], groupPaths.length),
      linksGroups: fc.boolean(),
    });
    let skipped = 0;
    for (const { selected, ofRules, ofGroups, linksGroups } of fc.sample(trees, { seed: 7, numRuns: 16 })) {
      const files = { [BASE]: profile(selected) };
      groupPaths.forEach(
        (path, at) =>
          (files[`content/guide/${path}/group.yml`] = group(linksGroups ? yaml(ofGroups[at]) : "")),
      );
      paths.forEach((path, at) => {
        const header = "# platform = multi_platform_all\n";
        files[`content/guide/${path}/rule.yml`] = rule(yaml(ofRules[at]));
        files[`content/guide/${path}/bash/shared.sh`] = `${header}echo fixes_${ruleIds[at]}\n`;
        files[`content/guide/${path}/ansible/shared.yml`] =
          `${header}- name: fixes_${ruleIds[at]}\n  ansible.builtin.ping:\n`;
      });
      const built = await buildStream(files);
      const fixed = (path) => built.read(path).match(/(?<=fixes_)\w/g) ?? [];
      const run = scanned(built);
      expect(fixed("bash/acme-script-base.sh")).toEqual(run);
      expect(fixed("ansible/acme-playbook-base.yml")).toEqual(run);
      expect(built.messages.includes("skipped-rule")).toBe(run.length < selected.length);
      skipped += selected.length - run.length;
    }
    expect(skipped).toBeGreaterThan(0);
  });

  test("a thin stream runs its rule, whatever the rule or its group requires", async () => {
    const built = await buildStream(
      {
        "content/guide/g/group.yml": group("requires: [h]"),
        "content/guide/g/base/rule.yml": rule("requires: [z]"),
        "content/guide/h/group.yml": group(),
        ...rules("h/z"),
      },
      { rule: "base" },
    );
    expect(scanned(built)).toEqual(["base"]);
  });

  test("`=default` gives the default, also over an inherited choice", async () => {
    const built = await buildStream({
      ...VAR_X,
      [BASE]: profile(["var_x=default"], "extends: other"),
      "products/acme/profiles/other.profile": profile(["foo", "var_x=ten"]),
      "content/guide/foo/bash/shared.sh": "# platform = multi_platform_all\nx='(bash-populate var_x)'\n",
    });
    const { stdout } = spawnSync("oscap", ["xccdf", "generate", "fix", "--profile", "base", built.stream], {
      encoding: "utf8",
    });
    expect(stdout).toContain("x='1'");
  });

  test("an SCE check can read a variable", async () => {
    const built = await buildStream({
      ...VAR_X,
      "content/guide/foo/sce/shared.sh": "#!/bin/bash\n# check-export = X=var_x\nexit $XCCDF_RESULT_PASS\n",
    });
    expect([built.all("Value")[0].attributes.operator, scanned(built)]).toEqual(["equals", ["foo"]]);
  });

  test("feeds with one file name stay apart, also from the stream's own parts", async () => {
    const urls = {
      a: "https://one.example/oval.xml",
      b: "https://two.example/oval.xml",
      c: "https://one.example/oval.xml",
      d: "https://one.example/ssg-acme-oval.xml",
      e: "https://one.example/?release=9",
    };
    const built = await buildStream({
      [BASE]: profile(Object.keys(urls)),
      ...Object.fromEntries(
        Object.entries(urls).map(([id, url]) => [
          `content/guide/${id}/rule.yml`,
          rule(`oval_external_content: ${url}`),
        ]),
      ),
    });
    const attribute = (name, key, value, wanted) =>
      built.all(name).find(({ attributes }) => attributes[key] === value).attributes[wanted];
    const reached = built
      .all("check-content-ref")
      .map(({ attributes }) =>
        attribute(
          "ds:component-ref",
          "id",
          attribute("cat:uri", "name", attributes.href, "uri").slice(1),
          "xlink:href",
        ),
      );
    expect(reached).toEqual(Object.values(urls));
    expect(spawnSync("oscap", ["ds", "sds-validate", built.stream]).status).toBe(0);
  });

  test("prose outside rules brings the variables that it shows", async () => {
    const shows = (id) => `description: It is <sub idref="${id}"/>.\n`;
    const variable = (description = "description: What.\n") =>
      `title: V\n${description}type: string\noptions: {default: x}\n`;
    const built = await buildStream({
      "content/guide/benchmark.yml": `title: B\n${shows("of_benchmark")}`,
      [BASE]: `title: P\n${shows("of_profile")}selections: [a]\n`,
      "content/guide/g/group.yml": group(shows("of_group")),
      ...rules("g/a"),
      "content/guide/of_benchmark.var": variable(),
      "content/guide/of_profile.var": variable(),
      "content/guide/of_group.var": variable(shows("of_variable")),
      "content/guide/of_variable.var": variable(),
      "content/guide/unused.var": variable(),
    });
    expect([built.ids("Value").sort(), scanned(built)]).toEqual([
      ["of_benchmark", "of_group", "of_profile", "of_variable"],
      ["a"],
    ]);
  });
});

describe("a profile", () => {
  const cel = { "content/guide/k8s/rule.yml": rule(), "content/guide/k8s/cel/shared.yml": "x: 1\n" };

  test("does not select or refine a rule that only CEL checks, and says so", async () => {
    const built = await buildStream({ ...cel, [BASE]: profile(["foo", "k8s", "k8s.severity=high"]) });
    expect([idrefs(built, "select"), idrefs(built, "refine-rule")]).toEqual([["foo"], []]);
    expect(headlines(built)).toMatchInlineSnapshot(`
      [
        "products/acme/profiles/base.profile:5:5 warning[skipped-rule]: the profile "base" selects "k8s", which only a CEL scanner can check, so the data stream leaves it out",
      ]
    `);
  });

  test("runs a rule that requires a CEL rule, and says so", async () => {
    const built = await buildStream({ ...cel, [FOO]: rule("requires: [k8s]") });
    expect(idrefs(built, "requires")).toEqual([]);
    expect(headlines(built)).toMatchInlineSnapshot(`
      [
        "content/guide/foo/rule.yml:5:12 warning[no-effect]: the data stream cannot hold "k8s", so "foo" runs without it",
      ]
    `);
  });

  test("does not refine a rule that it filters out, nor name a check's selector", async () => {
    const built = await buildStream({
      ...rules("z"),
      [BASE]: profile(["foo", "foo.selector=x", "z", "z.severity=high"], "filter_rules: id_ != 'z'"),
    });
    expect(idrefs(built, "refine-rule")).toEqual([]);
    expect(headlines(built)).toMatchInlineSnapshot(`
      [
        "products/acme/profiles/base.profile:5:10 warning[no-effect]: no check of "foo" has a selector, so this refinement is left out",
      ]
    `);
  });
});

test("a variable that the stream cannot hold is an error", async () => {
  expect(
    await errorsOf({
      [BASE]: profile(["foo", "a"]),
      [FOO]: rule('warnings: [{general: Mind <sub idref="var_x"/>.}]'),
      "content/guide/draft/group.yml": group("documentation_complete: false"),
      "content/guide/draft/var_x.var": VAR_X["content/guide/var_x.var"],
      "content/guide/g/group.yml": group('description: See <sub idref="var_y"/>.'),
      ...rules("g/a"),
    }),
  ).toMatchInlineSnapshot(`
    [
      "content/guide/draft/var_x.var:1:1 error[unfinished]: the variable "var_x" is in use, but a group around it has "documentation_complete: false"",
      "content/guide/g/group.yml:2:30 error[unknown-variable]: no variable "var_y"",
    ]
  `);
});
