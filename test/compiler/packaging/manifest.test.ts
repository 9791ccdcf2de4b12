import { expect, test } from "vitest";
import { fileCheck, variable } from "../../support/stream.ts";
import { buildTree, makeTree, profile, rule } from "../../support/tree.ts";

test("the manifest lists the stream's rules, and every profile with its values", async () => {
  const item = (id) => `name: cpe:/a:${id}\ntitle: ${id}\ncheck_id: present\nbash_conditional: "true"\n`;
  const root = makeTree({
    "products/acme/profiles/base.profile": profile(["foo", "bar", "var_x=strict"]),
    "products/acme/profiles/default.profile": profile(["kept"], "hidden: true\n"),
    "content/applicability/laptop.yml": item("laptop"),
    "content/applicability/wifi.yml": item("wifi"),
    "content/checks/present.xml": fileCheck("present", "/etc/passwd"),
    "content/guide/var_x.var": variable(),
    "content/guide/net/group.yml": "title: Network\nplatform: wifi\n",
    "content/guide/net/bar/rule.yml": rule("platform: laptop\n"),
    "content/guide/net/bar/oval/shared.xml": fileCheck("bar", "/bar"),
    "content/guide/net/bar/bash/shared.sh": "# platform = multi_platform_all\ntouch /bar\n",
    "content/guide/kept/rule.yml": rule(),
    "content/guide/unselected/rule.yml": rule(),
  });
  const { ok, messages, read } = await buildTree(root, { only: "manifest" });
  expect(ok, messages).toBe(true);
  const bare = { content: [], platform_names: [] };
  expect(JSON.parse(read("acme/manifest-acme.json"))).toEqual({
    product_name: "acme",
    rules: { bar: { content: ["bash", "oval"], platform_names: ["laptop", "wifi"] }, foo: bare, kept: bare },
    profiles: {
      base: { rules: ["bar", "foo"], values: ["var_x=strict"] },
      default: { rules: ["kept"], values: [] },
    },
  });
});
