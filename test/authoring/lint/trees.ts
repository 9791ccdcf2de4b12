import { lint } from "../../../src/authoring/lint/lint.ts";
import { makeTree, profile } from "../../support/tree.ts";

export const PRODUCTS = ["acme", "deb1", "deb2", "zed"];
export const FOO = "content/guide/foo/rule.yml";

/** Four products that all select `foo`. Two are a family, and share a package manager. */
export function fourProducts(files = {}) {
  const product = (id) => [
    [
      `products/${id}/product.yml`,
      `product: ${id}\nfull_name: ${id} Linux\nreference_uris: {acme: "https://example.org/a", other: "https://example.org/o"}\n` +
        (id.startsWith("deb")
          ? "families: [debian]\npkg_manager: apt_get\n"
          : "pkg_manager: dnf\nlogo: red\n"),
    ],
    [`products/${id}/profiles/base.profile`, profile(["foo"])],
  ];
  return makeTree({ ...Object.fromEntries(PRODUCTS.flatMap(product)), ...files });
}

export const policy = (rules, more = "") =>
  `id: pol\ntitle: A policy\nreference_type: acme\n${more}controls:\n  - id: R1\n    title: One\n    rules: [${rules}]\n`;

export async function findings(root, products?) {
  const result = await lint({ root, products });
  return result.findings.map(
    ({ location, code, message }) => `${location.file}:${location.line} ${code}: ${message}`,
  );
}
