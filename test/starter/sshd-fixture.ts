import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect } from "vitest";
import { runInDebian } from "../support/debian-root.ts";
import { buildTree, profile, writeFiles } from "../support/tree.ts";
import { DROP_INS, MAIN, PRODUCTS, ROOT, SCAN } from "./fixture.ts";

export const GROUP = "content/guide/services/ssh_server";
const SHARED = ["applicability", "macros", "properties", "templates", "guide/benchmark.yml"];

export const DEFAULTS = "/etc/default/ssh";
export const INCLUDE = `Include ${DROP_INS}/*.conf\n`;

/** Builds the OpenSSH rules alone, which scan much faster than the whole starter. `files` are added to the tree. */
export async function buildOpenssh(root, products, files = {}) {
  for (const path of [GROUP, ...SHARED.map((name) => `content/${name}`)])
    cpSync(join(ROOT, path), join(root, path), { recursive: true });
  writeFiles(root, files);
  const rules = readdirSync(join(root, GROUP)).filter((name) => !name.includes("."));
  for (const id of PRODUCTS)
    writeFiles(root, {
      [`products/${id}/product.yml`]: readFileSync(join(ROOT, "products", id, "product.yml"), "utf8"),
      [`products/${id}/profiles/openssh.profile`]: profile(rules),
    });
  const built = await buildTree(root, { products });
  expect(built.messages).toBe("");
  return built;
}

/** Builds them before a file's tests. The result is a function that reads an output file. */
export function useOpenssh(products, files = {}) {
  let root;
  beforeAll(async () => {
    root = mkdtempSync(join(tmpdir(), "content-openssh-"));
    await buildOpenssh(root, products, files);
  });
  afterAll(() => rmSync(root, { recursive: true, force: true }));
  return (path) => readFileSync(join(root, "build", path), "utf8");
}

/** `ask [OPTION...]` runs `sshd -T` with the service's arguments. `state` changes if any of its files does. */
const TOOLS = `${SCAN}
ask() { (source ${DEFAULTS}; xargs /usr/sbin/sshd -T "$@" <<<"$SSHD_OPTS" 2>&1); }
state() { find /etc/ssh /etc/default /etc/systemd/system -type f -exec md5sum {} + | sort | md5sum; }
section() { echo "@@ $1"; }
mkdir /stock; cp -a --parents /etc/ssh /etc/pam.d ${DEFAULTS} /stock
reset() { rm -rf /etc/ssh /etc/systemd/system/ssh*; cp -a /stock/etc /; mkdir -p /run/sshd; : >${MAIN}; }
`;

/**
 * Tries many configurations in one root. Each has `files` by absolute path, in which "\xe9" stands for that byte, and a
 * `script`. The result has, for each, what the script printed after each `section NAME`.
 */
export async function tryConfigurations(configurations, files) {
  const quoted = (text) => `'${text.replaceAll("'", "'\\''")}'`;
  const write = ([path, text]) =>
    `printf %s ${quoted(text)} | LC_ALL=C sed 's/\\xc3\\xa9/\\xe9/g' | install -D -m 644 /dev/stdin ${quoted(path)}`;
  const steps = configurations.map(({ files, script }) =>
    ["reset; echo @@@", ...Object.entries(files).map(write), script].join("\n"),
  );
  const { stdout, stderr } = await runInDebian(
    `ln -sf /proc/self/fd/0 /dev/stdin\n${TOOLS}${steps.join("\n")}`,
    files,
  );
  const outputs = stdout.split("@@@\n").slice(1);
  expect(outputs.length, stderr).toBe(configurations.length);
  return outputs.map((output) =>
    Object.fromEntries(
      [...output.matchAll(/^@@ (.*)\n((?:(?!@@ )[^\n]*\n)*)/gm)].map(([, name, text]) => [name, text]),
    ),
  );
}
