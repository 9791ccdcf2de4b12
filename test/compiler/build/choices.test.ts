// The flags that choose what is built: kinds of output, drafts and the vendor.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { content } from "../../support/cli.ts";
import { variable } from "../../support/stream.ts";
import { buildTree, makeTree, profile, rule } from "../../support/tree.ts";

test("each choice of kinds gets its own files, also after another was built", async () => {
  const root = makeTree();
  const filesOf = async (choice) => (await buildTree(root, choice)).products[0].files;
  expect(await filesOf({ only: ["bash"] })).toEqual(["bash/acme-script-base.sh"]);
  const usual = await filesOf({});
  expect(await filesOf({ skip: ["guides"] })).toEqual(usual.filter((path) => !path.startsWith("guides/")));
  expect(await filesOf({ with: ["manifest"] })).toEqual([...usual, "acme/manifest-acme.json"]);
});

test("drafts are built only on request, whatever the cache holds", async () => {
  const draft = "documentation_complete: false\n";
  const root = makeTree({
    "content/guide/bar/rule.yml": rule(draft),
    "products/acme/profiles/next.profile": profile(["bar"], draft),
  });
  for (const drafts of [false, true, false]) {
    const { products, messages } = await buildTree(root, { drafts });
    expect(products, messages).toMatchObject([
      drafts ? { rules: 2, profiles: 2 } : { rules: 1, profiles: 1 },
    ]);
  }
});

test("--vendor reaches every id, also those in prose that the cache holds", () => {
  const root = makeTree({
    "content/guide/var_x.var": variable(),
    "content/guide/foo/rule.yml": rule().replace("What.", 'Is <sub idref="var_x" />.'),
  });
  const namespacesWith = (...flags) => {
    const { stderr } = content(root, ["build", "-p", "acme", ...flags]);
    const stream = readFileSync(join(root, "build/ssg-acme-ds.xml"), "utf8");
    expect(stream, stderr).toMatch(/:sub idref="xccdf_/);
    return [...new Set(stream.match(/(?<=xccdf_)[\w.]+(?=\.content_)/g))];
  };
  expect(namespacesWith()).toEqual(["org.ssgproject"]);
  expect(namespacesWith("--vendor", "acme")).toEqual(["org.acme"]);
  expect(namespacesWith("--vendor", "com.example")).toEqual(["com.example"]);
});
