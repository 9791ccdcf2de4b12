import { expect, test } from "vitest";
import { BASE, briefFailure, resolved, rules, VAR_X } from "../../support/resolve.ts";
import { buildTree, makeTree, profile } from "../../support/tree.ts";

const PARENT = "products/acme/profiles/parent.profile";

test("a profile adds to its parent, removes from it, and overrides its values", async () => {
  const { selected, values } = await resolved({
    ...VAR_X,
    ...rules("bar", "baz"),
    [PARENT]: profile(["foo", "bar", "var_x=two"]),
    [BASE]: profile(["!bar", "baz", "var_x=ten"], "extends: parent\n"),
  });
  expect(selected).toEqual(["baz", "foo"]);
  expect(values).toEqual({ var_x: "ten" });
});

test("refinements are inherited, and can be removed", async () => {
  const { base } = await resolved({
    ...rules("bar"),
    [PARENT]: profile(["foo", "bar", "foo.severity=high", "bar.role=unscored"]),
    [BASE]: profile(["!bar.role=unscored"], "extends: parent\n"),
  });
  expect(Object.fromEntries(base.refinements)).toEqual({ foo: { severity: "high" } });
});

test("each wrong refinement is reported", async () => {
  expect(
    await briefFailure({
      ...rules("bar"),
      [BASE]: profile(["foo", "foo.colour=red", "foo.severity=huge", "foo.weight=x", "bar.role=full"]),
    }),
  ).toMatchInlineSnapshot(`
    "products/acme/profiles/base.profile:5:10 error[refinement]: "colour" cannot be refined
      note: these can: severity, role, weight, selector
    products/acme/profiles/base.profile:6:19 error[refinement]: severity cannot be "huge"
      note: it can be: unknown, info, low, medium, high
    products/acme/profiles/base.profile:7:17 error[refinement]: weight cannot be "x"
      note: it can be: a number of at most three digits
    products/acme/profiles/base.profile:8:6 error[refinement]: "bar" is refined, but not selected"
  `);
});

test("a filter keeps the rules for which it holds", async () => {
  const { selected } = await resolved({
    ...rules("bar"),
    "content/components/ssh.yml": "name: ssh\nrules: [bar]\n",
    [BASE]: profile(["foo", "bar"], `filter_rules: '"ssh" in components'\n`),
  });
  expect(selected).toEqual(["bar"]);
});

test("a filter that cannot be evaluated is an error", async () => {
  expect(
    await briefFailure({ [BASE]: profile(["foo"], "filter_rules: sevrity == 'low'\n") }),
  ).toMatchInlineSnapshot(`"products/acme/profiles/base.profile:5:15 error[filter]: "sevrity" is undefined"`);
});

test("a hidden profile is left out, but its rules are built", async () => {
  const built = await buildTree(
    makeTree({ ...rules("bar", "unselected"), [PARENT]: profile(["bar"], "hidden: true\n") }),
  );
  expect(built.products).toMatchObject([{ rules: 2, profiles: 1 }]);
  expect(built.read()).not.toContain("profile_parent");
});

test("profiles that extend each other are one error", async () => {
  expect(
    await briefFailure({
      [PARENT]: profile(["foo"], "extends: base\n"),
      [BASE]: profile(["foo"], "extends: parent\n"),
    }),
  ).toMatchInlineSnapshot(
    `"products/acme/profiles/parent.profile:5:10 error[cycle]: profiles extend each other: base -> parent -> base"`,
  );
});

test("misspelt names get suggestions", async () => {
  expect(
    await briefFailure({
      ...VAR_X,
      [PARENT]: profile(["foo"]),
      [BASE]: profile(["fooo", "!fo", "var_y=ten", "var_x=tne"], "extends: parnet\n"),
    }),
  ).toMatchInlineSnapshot(`
    "products/acme/profiles/base.profile:4:6 error[unknown-rule]: no rule "fooo"
      note: did you mean "foo"?
    products/acme/profiles/base.profile:5:7 warning[unknown-rule]: no rule "fo" to remove
      note: did you mean "foo"?
    products/acme/profiles/base.profile:6:6 error[unknown-variable]: no variable "var_y"
      note: did you mean "var_x"?
    products/acme/profiles/base.profile:7:6 error[unknown-selector]: the variable "var_x" has no option "tne"
      note: did you mean "ten"?
      note: its options are: default, two, ten
      note: it is defined in content/guide/var_x.var
    products/acme/profiles/base.profile:8:10 error[unknown-profile]: no profile "parnet"
      note: did you mean "parent"?"
  `);
});

test("a group or a variable is not a rule", async () => {
  expect(
    await briefFailure({
      ...VAR_X,
      "content/guide/g/group.yml": "title: G\n",
      [BASE]: profile(["g", "var_x"]),
    }),
  ).toMatchInlineSnapshot(`
    "products/acme/profiles/base.profile:4:6 error[unknown-rule]: "g" is a group; a profile selects rules
    products/acme/profiles/base.profile:5:6 error[unknown-rule]: "var_x" is a variable; choose an option, as in var_x=default"
  `);
});
