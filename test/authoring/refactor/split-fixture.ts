import { readFileSync } from "node:fs";
import { join } from "node:path";
import { applyPlan } from "../../../src/authoring/refactor/apply.ts";
import { planCopySplit } from "../../../src/authoring/refactor/copy/copy.ts";
import { overviewOf } from "../../../src/authoring/refactor/split/overview.ts";
import { planSplit } from "../../../src/authoring/refactor/split/split.ts";
import { withTree } from "../../../src/tree/tree.ts";
import { makeTree, profile } from "../../support/tree.ts";

export const FOO = "content/guide/foo/rule.yml";
export const PACKAGES = "content/applicability/package.yml";
export const SSH = "package[ssh]";

export const packages = (args) => `name: "cpe:/a:{arg}"\nversioned: true\nargs:\n${args}`;

const PRODUCTS = {
  debian12: ["Debian 12", "apt_get", "debian:debian_linux:12"],
  rhel8: ["Red Hat Enterprise Linux 8", "dnf", "redhat:enterprise_linux:8"],
  rhel9: ["Red Hat Enterprise Linux 9", "dnf", "redhat:enterprise_linux:9"],
  sle15: ["SUSE Linux Enterprise 15", "zypper", "suse:linux_enterprise_server:15"],
};

/** Four products that, like upstream's, declare neither facts nor epochs. */
export function vendorTree(files = {}) {
  const products = Object.entries(PRODUCTS).flatMap(([id, [name, manager, cpe]]) => [
    [
      `products/${id}/product.yml`,
      `product: ${id}\nfull_name: ${name}\npkg_manager: ${manager}\ncce_pool: all\ncpes: [{${id}: {name: "cpe:/o:${cpe}"}}]\n`,
    ],
    [`products/${id}/profiles/base.profile`, profile(["foo"])],
  ]);
  return makeTree({
    "products/acme": null,
    ...Object.fromEntries(products),
    [PACKAGES]: packages("  ssh:\n    pkgname: openssh-server\n  dns:\n    pkgname: named\n"),
    "content/applicability/os_linux.yml": `name: "cpe:/o:{arg}"\nversioned: true\nargs:\n  rhel: {os_name: Red Hat Enterprise Linux}\n  sles: {os_name: SUSE Linux Enterprise Server}\n`,
    ...files,
  });
}

export const read = (root, path) => readFileSync(join(root, path), "utf8");

/** Splits `foo`, and gives the plan. */
export async function split(root, at, { copy = false, ...options } = {}) {
  const planner = copy ? planCopySplit : planSplit;
  const plan = await withTree(root, {}, (tree) => planner(tree, { rule: "foo", at, ...options }));
  applyPlan(root, plan);
  return plan;
}

/** One key of each variant of `foo` that a product gets, by product. */
export async function variantsBy(root, key) {
  const { rules } = await withTree(root, {}, (tree) => overviewOf(tree, "foo"));
  return Object.fromEntries(
    rules[0].products.map(({ product, variants }) => [product, variants.map((variant) => variant[key])]),
  );
}
