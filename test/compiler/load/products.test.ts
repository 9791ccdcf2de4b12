import { expect, test } from "vitest";
import { BASE, briefFailure, PRODUCT, product, resolved } from "../../support/resolve.ts";
import { describeWith } from "../../support/tools.ts";
import { buildTree, makeTree, rule } from "../../support/tree.ts";

test("a property file sees those before it, and the product's own key wins", async () => {
  const { sources } = await resolved({
    [PRODUCT]: product("own: product\n"),
    "content/properties/10-a.yml": "default: {own: layer, dir: /etc, mode: a}\noverrides: {mode: b}\n",
    "content/properties/20-b.yml": "default:\n  file: {{{ dir }}}/{{{ own }}}\n",
  });
  expect(sources.product.properties).toMatchObject({ own: "product", mode: "b", file: "/etc/product" });
});

test("the package system follows from the package manager", async () => {
  const { sources } = await resolved({ [PRODUCT]: product("pkg_manager: apt_get\n") });
  expect(sources.product.properties.pkg_system).toBe("dpkg");
});

test("every broken property file is reported", async () => {
  expect(
    await briefFailure({ "content/properties/a.yml": "- a\n", "content/properties/b.yml": "defualt: {}\n" }),
  ).toMatchInlineSnapshot(`
    "content/properties/a.yml:1:1 error[invalid-value]: expected a mapping, not a list
    content/properties/b.yml:1:1 error[unknown-key]: unknown key "defualt"
      note: did you mean "default"?"
  `);
});

test("a folder that the product names must be there", async () => {
  expect(
    await briefFailure({
      [PRODUCT]: product(
        "benchmark_root: ../../guide\nprofiles_root: profile\nadditional_content_directories: [more]\n",
      ),
    }),
  ).toMatchInlineSnapshot(`
    "products/acme/product.yml:3:17 error[missing-folder]: the folder guide is missing or empty
    products/acme/product.yml:4:16 error[missing-folder]: the folder products/acme/profile is missing or empty
    products/acme/product.yml:5:34 error[missing-folder]: the folder more is missing or empty"
  `);
});

test("a product must be called as its folder is", async () => {
  expect(await briefFailure({ [PRODUCT]: "product: acne\nfull_name: A\n" })).toMatchInlineSnapshot(
    `"products/acme/product.yml:1:10 error[invalid-value]: the product is called "acne", but its folder is "acme""`,
  );
});

test("a product without profiles gets a warning", async () => {
  expect((await buildTree(makeTree({ [BASE]: null }))).messages).toMatchInlineSnapshot(
    `"products/acme/product.yml:1:1 warning[no-profiles]: there is no .profile file in products/acme/profiles, so no rule is selected"`,
  );
});

test("a misspelt product is wrong usage", async () => {
  await expect(buildTree(makeTree(), { products: ["acne"] })).rejects.toMatchObject({
    message: 'no product "acne"',
    notes: ['did you mean "acme"?', "this tree has: acme"],
  });
});

describeWith(["python3"], "upstream's layout", () => {
  const files = {
    content: null,
    "linux_os/guide/foo/rule.yml": rule(),
    "ssg/constants.py":
      'DEFAULT_AIDE_PATH = "/etc/" + "aide"\nDEFAULT_UID_MIN = 1000\nSSG_REF_URIS = {"x": "https://x.example"}\n',
    [PRODUCT]: product("uid_min: 500\n"),
  };

  test("takes defaults and reference URIs from the tree's Python", async () => {
    const { sources, selected } = await resolved(files);
    expect(sources.product.properties).toMatchObject({ aide_path: "/etc/aide", uid_min: 500 });
    expect(sources.product.referenceUris).toEqual({ x: "https://x.example" });
    expect(selected).toEqual(["foo"]);
  });

  test("is refused without Python", async () => {
    expect(await briefFailure(files, { python: false })).toMatchInlineSnapshot(
      `"ssg/constants.py:1:1 error[python]: this tree needs Python, for its template.py hooks and the product facts in this file: --no-python forbids it"`,
    );
  });
});
