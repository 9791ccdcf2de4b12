import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect } from "vitest";
import { buildTree } from "../support/tree.ts";

export const ROOT = join(import.meta.dirname, "../..");
export const PROFILE = "xccdf_org.ssgproject.content_profile_baseline";
export const RULE = "xccdf_org.ssgproject.content_rule_";
export const MAIN = "/etc/ssh/sshd_config";
export const DROP_INS = "/etc/ssh/sshd_config.d";

/** Builds the starter content before a file's tests. The result is a function that names an output file. */
export function useStarter(products) {
  let out;
  beforeAll(async () => {
    out = mkdtempSync(join(tmpdir(), "content-starter-"));
    expect((await buildTree(ROOT, { out, products })).messages).toBe("");
  });
  afterAll(() => rmSync(out, { recursive: true, force: true }));
  return (path) => join(out, path);
}

/** Defines `scan [OPTION...]`, which prints a line "rule:result" for each rule of /ds.xml. */
export const SCAN = `scan() {
  oscap xccdf eval --progress --profile "\${profile:-${PROFILE}}" "$@" /ds.xml | sed -n 's/^${RULE}//p'
}
`;
