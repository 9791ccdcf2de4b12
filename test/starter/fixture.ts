import { cpSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect } from "vitest";
import { buildTree, profile, writeFiles } from "../support/tree.ts";

export { SERVER } from "../support/debian-root.ts";

export const ROOT = join(import.meta.dirname, "../..");
export const PRODUCTS = ["debian12", "rhel8", "rhel9", "rhel10"];
export const PROFILE = "xccdf_org.ssgproject.content_profile_openssh";
export const RULE = "xccdf_org.ssgproject.content_rule_";
export const MAIN = "/etc/ssh/sshd_config";
export const DROP_INS = "/etc/ssh/sshd_config.d";

/** A copy of the starter content in which each product has one more profile: `openssh`, for those rules alone. */
export function copyStarter(root) {
  for (const name of ["content", "content.yml", "controls", "products"])
    cpSync(join(ROOT, name), join(root, name), { recursive: true });
  const controls = readFileSync(join(ROOT, "controls/baseline/openssh.yml"), "utf8").match(/SSH-\d+/g);
  const text = profile(controls.map((id) => `baseline:${id}`));
  return writeFiles(
    root,
    Object.fromEntries(PRODUCTS.map((id) => [`products/${id}/profiles/openssh.profile`, text])),
  );
}

/** Builds such a copy before a file's tests. The result is a function that names an output file. */
export function useStarter(products) {
  let root;
  beforeAll(async () => {
    root = copyStarter(mkdtempSync(join(tmpdir(), "content-starter-")));
    expect((await buildTree(root, { products })).messages).toBe("");
  });
  afterAll(() => rmSync(root, { recursive: true, force: true }));
  return (path) => join(root, "build", path);
}

/** Defines `scan [OPTION...]`, which prints a line "rule:result" for each rule of /ds.xml. */
export const SCAN = `scan() {
  oscap xccdf eval --progress --profile "\${profile:-${PROFILE}}" "$@" /ds.xml | sed -n 's/^${RULE}//p'
}
`;
