import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { content } from "../../support/cli.ts";
import { buildTree, makeTree, scratch, writeFiles } from "../../support/tree.ts";

test("a copy of the starter content builds", async () => {
  const dir = scratch();
  expect(content(dir, ["init", "mine"]).status).toBe(0);
  const result = await buildTree(join(dir, "mine"), { products: ["rhel9"], only: "datastream" });
  expect(result).toMatchObject({ ok: true, messages: "" });
  expect(content(dir, ["init", "mine"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("a content tree already"),
  });
});

test("a layer adds a rule with a check and a fix to a product of the tree below", async () => {
  const dir = writeFiles(scratch(), { ".gitignore": "mine\n" });
  expect(content(dir, ["init", "--extends", makeTree()]).status).toBe(0);
  const { messages, products, read } = await buildTree(dir);
  expect(messages).toBe("");
  expect(products).toMatchObject([{ rules: 2, profiles: 2 }]);
  expect(read()).toContain("filepath>/etc/site-notice<");
  expect(read("bash/acme-script-site.sh")).toContain("notice=/etc/site-notice");
  expect(readFileSync(join(dir, ".gitignore"), "utf8")).toBe("mine\n");
});

test("a layer on a layer overrides nothing of it", async () => {
  const dir = scratch();
  expect(content(dir, ["init", "middle", "--extends", makeTree()]).status).toBe(0);
  const settings = join(dir, "middle/content.yml");
  writeFileSync(settings, readFileSync(settings, "utf8").replace("/etc/site-notice", "/etc/middle"));

  expect(content(dir, ["init", "top", "--extends", "middle"]).status).toBe(0);
  const { messages, products, read } = await buildTree(join(dir, "top"));
  expect(messages).toBe("");
  expect(products).toMatchObject([{ rules: 3, profiles: 3 }]);
  expect(read("bash/acme-script-site.sh")).toContain("notice=/etc/middle");
  expect(read("bash/acme-script-site_2.sh")).toContain("notice=/etc/site-notice");
});

test("nothing is written if a file is in the way", () => {
  const dir = writeFiles(scratch(), { "controls/baseline.yml": "mine" });
  expect(content(dir, ["init"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("controls/baseline.yml:1:1 error[refused]"),
  });
  expect(readdirSync(dir, { recursive: true })).toEqual(["controls", "controls/baseline.yml"]);
});
