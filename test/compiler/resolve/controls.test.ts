import { expect, test } from "vitest";
import { resolveProduct } from "../../../src/compiler/resolve/product.ts";
import { withTree } from "../../../src/tree/tree.ts";
import { BASE, briefFailure, FOO, PRODUCT, product, resolved, rules } from "../../support/resolve.ts";
import { makeTree, profile, rule } from "../../support/tree.ts";

const POL = "controls/pol.yml";
/** A plain build does not load a policy that no profile names. */
const STRICT = { strict: true };
const policy = (controls, more = "", id = "pol") =>
  `id: ${id}\ntitle: P\n${more}controls:\n${controls.map((control) => `  - ${control}\n`).join("")}`;
const selectedBy = async (entry, files) =>
  (await resolved({ ...rules("bar", "baz"), [BASE]: profile([entry]), ...files })).selected;

test("a level selects its own controls and those it inherits; the first level is the default", async () => {
  const files = {
    [POL]: policy(
      ["{id: a, rules: [foo]}", "{id: b, levels: [l2], rules: [bar]}", "{id: c, levels: [l3], rules: [baz]}"],
      "levels: [{id: l1}, {id: l2, inherits_from: [l1]}, {id: l3}]\n",
    ),
  };
  expect(await selectedBy("pol:all:l1", files)).toEqual(["foo"]);
  expect(await selectedBy("pol:all:l2", files)).toEqual(["bar", "foo"]);
  expect(await selectedBy("pol:all", files)).toEqual(["bar", "baz", "foo"]);
});

test("a control takes on nested and imported controls", async () => {
  const files = {
    [POL]: policy(["{id: a, controls: [{id: inner, rules: [foo]}, b, 'other:c']}", "{id: b, rules: [bar]}"]),
    "controls/other.yml": policy(["{id: c, rules: [baz]}"], "", "other"),
  };
  expect(await selectedBy("pol:a", files)).toEqual(["bar", "baz", "foo"]);
  expect(await selectedBy("pol:inner", files)).toEqual(["foo"]);
});

test("a policy takes in the folder of its name, or the one that it names", async () => {
  const part = "controls: [{id: b, rules: [bar]}]\n";
  expect(await selectedBy("pol:b", { [POL]: policy([]), "controls/pol/1.yml": part })).toEqual(["bar"]);
  expect(
    await selectedBy("pol:b", { [POL]: policy([], "controls_dir: parts\n"), "controls/parts/1.yml": part }),
  ).toEqual(["bar"]);
});

test("a product's policy replaces the tree's", async () => {
  const files = {
    [POL]: policy(["{id: a, rules: [foo]}"]),
    "products/acme/controls/pol.yml": policy(["{id: a, rules: [bar]}"]),
  };
  expect(await selectedBy("pol:all", files)).toEqual(["bar"]);
});

test("controls give references, if the policy is for the product", async () => {
  const { foo } = await resolved({
    [FOO]: rule("references: {nist: own}\n"),
    [POL]: policy(["{id: AC-1, rules: [foo]}"], "reference_type: nist\n"),
    "controls/other.yml": policy(["{id: X, rules: [foo]}"], "reference_type: cui\nproduct: other\n", "other"),
  });
  expect(foo.references).toEqual({ nist: ["own", "AC-1"] });
});

test.each([
  ["", {}],
  [", stigref_vulnerability_id: 'https://stig.example'", { stigref_vulnerability_id: ["V-12"] }],
])(
  "a STIG id brings DISA's rule id, and its vulnerability id if that has an address%s",
  async (uris, more) => {
    const { foo } = await resolved({
      [PRODUCT]: product(`reference_uris: {stigid: 'https://stig.example'${uris}}\n`),
      [FOO]: rule("references: {stigid: ACME-1}\n"),
      "content/references/disa-stig-acme-v1r1-xccdf-manual.xml":
        '<Benchmark><Rule id="SV-12r3_rule"><version>ACME-1</version></Rule></Benchmark>',
    });
    expect(foo.references).toEqual({ stigid: ["ACME-1"], stigref: ["SV-12r3_rule"], ...more });
  },
);

test("controls that include each other are one error", async () => {
  expect(
    await briefFailure({ [POL]: policy(["{id: a, controls: [b]}", "{id: b, controls: [a]}"]) }, STRICT),
  ).toMatchInlineSnapshot(
    `"controls/pol.yml:5:24 error[cycle]: controls include each other: pol:a -> pol:b -> pol:a"`,
  );
});

test("misspelt names get suggestions", async () => {
  expect(
    await briefFailure({
      [POL]: policy(
        ["{id: first, levels: [lwo], rules: [fooo]}"],
        "levels: [{id: low}]\nreference_type: nsit\n",
      ),
      [BASE]: profile(["plo:all", "pol:frist", "pol:all:lov"]),
    }),
  ).toMatchInlineSnapshot(`
    "controls/pol.yml:4:17 error[unknown-reference]: no reference "nsit"
      note: did you mean "nist"?
    controls/pol.yml:6:26 error[unknown-level]: no level "lwo"
      note: did you mean "low"?
    controls/pol.yml:6:40 error[unknown-rule]: no rule "fooo"
      note: did you mean "foo"?
    products/acme/profiles/base.profile:4:6 error[unknown-policy]: no policy "plo"
      note: did you mean "pol"?
    products/acme/profiles/base.profile:5:10 error[unknown-control]: no control "frist"
      note: did you mean "first"?
    products/acme/profiles/base.profile:6:14 error[unknown-level]: no level "lov"
      note: did you mean "low"?"
  `);
});

test("a misspelt key is an error, although a policy may have keys of its own", async () => {
  expect(
    await briefFailure(
      {
        [POL]: "id: pol\ntitle: P\nmaintainer: x\ncontrol: []\nlevels: [{id: a, inherit_from: [b]}]\n",
      },
      STRICT,
    ),
  ).toMatchInlineSnapshot(`
    "controls/pol.yml:4:1 error[unknown-key]: unknown key "control"
      note: did you mean "controls"?
    controls/pol.yml:5:18 error[unknown-key]: unknown key "inherit_from"
      note: did you mean "inherits_from"?"
  `);
});

test("naming a broken control is not a further mistake", async () => {
  expect(
    await briefFailure({
      [POL]: policy(["{id: a, rule: [foo]}", "{id: b, controls: [a]}"]),
      [BASE]: profile(["pol:a"]),
    }),
  ).toMatchInlineSnapshot(`
    "controls/pol.yml:4:13 error[unknown-key]: unknown key "rule"
      note: did you mean "rules"?"
  `);
});

test("naming a control in a broken part is not a further mistake", async () => {
  expect(
    await briefFailure({ [POL]: policy([]), "controls/pol/1.yml": "- id: a\n", [BASE]: profile(["pol:a"]) }),
  ).toMatchInlineSnapshot(`"controls/pol/1.yml:1:1 error[invalid-value]: expected a mapping, not a list"`);
});

test("a folder of controls must be there", async () => {
  expect(await briefFailure({ [POL]: policy([], "controls_dir: parts\n") }, STRICT)).toMatchInlineSnapshot(
    `"controls/pol.yml:3:15 error[missing-folder]: the folder controls/parts is missing or empty"`,
  );
});

test("policies cannot share an id", async () => {
  expect(await briefFailure({ [POL]: policy([]), "controls/copy.yml": policy([]) }, STRICT))
    .toMatchInlineSnapshot(`
    "controls/pol.yml:1:5 error[duplicate-id]: the policy "pol" is defined twice
      note: the other is controls/copy.yml"
  `);
});

test("of two controls with one id, the last wins, with a warning", async () => {
  const files = {
    ...rules("bar"),
    [POL]: policy(["{id: a, rules: [foo]}", "{id: a, rules: [bar]}"]),
    [BASE]: profile(["pol:all"]),
  };
  const { profiles } = await withTree(makeTree(files), {}, (tree) => resolveProduct(tree, "acme"));
  expect([...profiles.find(({ id }) => id === "base").rules]).toEqual(["bar"]);
  await expect(resolved(files)).rejects.toThrow(
    /pol.yml:5:10 warning\[duplicate-id\]: the control "a" is defined twice; the last wins[^]*left out is at controls\/pol.yml:4:10/,
  );
});

test("a control may draw on a policy that only another product has, but not on one that none has", async () => {
  const files = (name) => ({
    [POL]: policy([`{id: a, rules: [foo], controls: ['${name}:c']}`]),
    "products/zeta/product.yml": "product: zeta\nfull_name: Zeta\n",
    "products/zeta/controls/own.yml": policy(["{id: c, rules: [bar]}"], "", "own"),
  });
  expect(await selectedBy("pol:all", files("own"))).toEqual(["foo"]);
  expect(await briefFailure({ ...files("none"), [BASE]: profile(["pol:all"]) })).toContain(
    'no policy "none"',
  );
});
