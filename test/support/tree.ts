import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import { formatDiagnostic } from "../../src/base/diagnostics/format.ts";
import { stableGate } from "../../src/compare/compat/stable/gate.ts";
import { build } from "../../src/compiler/build/build.ts";
import { chooseKinds } from "../../src/model/output-kinds.ts";

/** A folder that goes away when the test ends. */
export function scratch() {
  const dir = mkdtempSync(join(tmpdir(), "content-test-"));
  onTestFinished(() => rmSync(dir, { recursive: true, force: true }));
  return dir;
}

/** Removes the indentation of a template literal that starts with a line break. */
export function dedent(text) {
  if (typeof text !== "string" || !text.startsWith("\n")) return text;
  const margin = /^\n( *)/.exec(text)[1];
  return text
    .slice(1)
    .replace(new RegExp(`^${margin}`, "gm"), "")
    .replace(/ +$/, "");
}

/** Writes files below a folder. A value of null removes the file. */
export function writeFiles(root, files) {
  for (const [path, content] of Object.entries(files)) {
    const file = join(root, path);
    if (content === null) rmSync(file, { recursive: true, force: true });
    else {
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, dedent(content));
    }
  }
  return root;
}

export const rule = (more = "") =>
  `title: A rule\ndescription: What.\nrationale: Why.\nseverity: low\n${dedent(more)}`;

export const profile = (selections, more = "") =>
  `title: A profile\ndescription: What.\nselections:\n${selections.map((entry) => `  - "${entry}"\n`).join("")}${dedent(more)}`;

/** The smallest tree that builds: the product `acme`, whose profile `base` selects the rule `foo`. */
export function makeTree(files = {}) {
  return writeFiles(scratch(), {
    "products/acme/product.yml": "product: acme\nfull_name: Acme Linux\n",
    "products/acme/profiles/base.profile": profile(["foo"]),
    "content/guide/foo/rule.yml": rule(),
    ...files,
  });
}

/** Builds in this process. It takes `only`, `with` and `skip` as the command does. `messages` is what a user would see on stderr. */
export async function buildTree(root, options = {}) {
  const settings = { root, out: join(root, "build"), products: ["acme"], time: new Date(0), ...options };
  const kinds = chooseKinds("build", { ...settings, only: settings.only && [settings.only].flat() });
  const result = await build({ ...settings, kinds }, stableGate);
  const stream = join(settings.out, `ssg-${settings.products[0]}-ds.xml`);
  return {
    ...result,
    out: settings.out,
    stream,
    messages: result.diagnostics.map((diagnostic) => formatDiagnostic(diagnostic)).join("\n"),
    read: (path = stream) => readFileSync(path === stream ? path : join(settings.out, path), "utf8"),
  };
}
