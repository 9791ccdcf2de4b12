import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { readBaseline } from "../../../src/authoring/lint/baseline.ts";
import { BlobReader } from "../../../src/base/git/blobs.ts";
import { decodeText } from "../../../src/base/text/decode.ts";
import { readAcceptedBreaks } from "../../../src/compare/compat/accepted-breaks.ts";
import { compare } from "../../../src/compare/compat/compare.ts";
import { treeAtRef } from "../../../src/compare/compat/releases/git-tree.ts";
import { readStream } from "../../../src/compare/stream/read.ts";
import { readTailoring } from "../../../src/compare/stream/tailoring.ts";
import { readDocuments } from "../../../src/delivery/kubernetes/fixes/documents.ts";
import { ownerOfPath } from "../../../src/history/indexing/paths.ts";
import { successionsOf } from "../../../src/history/indexing/successions.ts";
import { TouchReader } from "../../../src/history/indexing/touches.ts";
import { VersionReader } from "../../../src/history/indexing/versions.ts";
import { Tree } from "../../../src/tree/tree.ts";
import { buildTree, makeTree, profile, rule, scratch, writeFiles } from "../../support/tree.ts";
import { CLEAN, mapFiles, savedAs, SAVINGS, withLongExtension } from "./tree.ts";

const STREAM = "ssg-acme-ds.xml";
const WAYS = Object.entries(SAVINGS);
const treeOf = (files) => writeFiles(scratch(), files);

/** Every file that a build writes, byte for byte. */
async function outputOf(root) {
  const { ok, messages, out } = await buildTree(root, { out: scratch() });
  expect({ ok, messages }).toEqual({ ok: true, messages: "" });
  const paths = readdirSync(out, { recursive: true }).filter(
    (path) => !path.startsWith(".cache") && statSync(join(out, path)).isFile(),
  );
  return Object.fromEntries(paths.map((path) => [path, readFileSync(join(out, path), "latin1")]));
}

let built;
const clean = () => (built ??= outputOf(treeOf(CLEAN)));
const cleanStream = async () => Buffer.from((await clean())[STREAM], "latin1").toString();

function git(root, args, input) {
  const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.com", "-c", "core.autocrlf=false"];
  return execFileSync("git", [...identity, ...args], { cwd: root, input, encoding: "utf8" }).trim();
}

describe("a tree", () => {
  test("keeps the spelling of unquoted numbers", async () => {
    const stream = await cleanStream();
    for (const expected of [
      "product=8.10 umask=0027 site=0644,8.10",
      "declared=0644,8.10",
      "hooked=0640,né",
      "mode: 0644",
      "owner: 8.10",
      'selector="1.10">8.10<',
      'selector="1.1">0600<',
      "value>0644<",
      'var_mode" selector="1.10"',
      '/pol">1.10<',
      ">2.10<",
    ])
      expect(stream).toContain(expected);
    expect(readStream(Buffer.from(stream)).version).toBe("1.10");
    expect(stream).not.toMatch(/\r|&#13;|&#xD;/i);
  });

  test.each(WAYS)("builds the same with %s", async (_, save) => {
    expect(await outputOf(treeOf(savedAs(CLEAN, save)))).toEqual(await clean());
  });

  test("builds the same with .yaml for .yml", async () => {
    expect(await outputOf(treeOf(withLongExtension(CLEAN)))).toEqual(await clean());
  });

  test("builds the same with document markers", async () => {
    // A Kubernetes fix may hold many documents, so its markers are part of it.
    const isYaml = (path) => /\.(yml|var|profile)$/.test(path) && !path.includes("/kubernetes/");
    const marked = mapFiles(CLEAN, (path, text) => [path, isYaml(path) ? `---\n${text}` : text]);
    expect(await outputOf(treeOf(marked))).toEqual(await clean());
  });

  test("builds the same among editors' backup files", async () => {
    const names = ["$1~", ".$1.swp", "#$1#", "._$1", "$1.bak", "$1.orig", "$1.save", "desktop.ini"];
    const litter = names.map((name) =>
      mapFiles(CLEAN, (path) => [path.replace(/([^/]+)$/, name), Buffer.from("{{% \xe9", "latin1")]),
    );
    expect(await outputOf(treeOf(Object.assign({}, CLEAN, ...litter)))).toEqual(await clean());
  });

  test("builds the same behind a link, in a folder with spaces and accents", async () => {
    const link = join(scratch(), "raccourci à moi");
    symlinkSync(writeFiles(join(scratch(), "Mes règles (été) #1"), CLEAN), link);
    expect(await outputOf(link)).toEqual(await clean());
  });

  test.each([
    ["rule.yml", Buffer.from(rule("ocil: café\n"), "latin1"), "5:10 error[encoding]: this file is not UTF-8"],
    ["bash/shared.sh", Buffer.from("# é\n", "latin1"), "1:3 error[encoding]: this file is not UTF-8"],
    ["rule.yml", rule("identifiers:\n\tcce: x\n"), "6:1 error[yaml]: a tab cannot indent YAML: use spaces"],
    ["rule.yml", Buffer.from("fffe000061000000", "hex"), "1:1 error[encoding]: this file is UTF-32"],
    ["bash/shared.sh", Buffer.from("fffe61000a", "hex"), "1:2 error[encoding]: this file starts as UTF-16"],
  ])("names the cause of what it cannot read (%#)", async (name, content, message) => {
    const { ok, messages } = await buildTree(makeTree({ [`content/guide/foo/${name}`]: content }));
    expect(ok).toBe(false);
    expect(messages).toContain(`content/guide/foo/${name}:${message}`);
  });

  test("points at a no-break space that YAML trips over", async () => {
    const { messages } = await buildTree(
      makeTree({ "content/guide/foo/rule.yml": rule().replace(" ", "\u00a0") }),
    );
    expect(messages).toContain("a no-break space at content/guide/foo/rule.yml:1:7");
  });
});

describe("compat", () => {
  const TAILORING = `<?xml version="1.0" encoding="UTF-8"?>
<Tailoring xmlns="http://checklists.nist.gov/xccdf/1.2" id="xccdf_site_tailoring_t">
  <Profile id="xccdf_site_profile_t" extends="xccdf_org.ssgproject.content_profile_base">
    <title>Société</title>
    <select idref="xccdf_org.ssgproject.content_rule_bar" selected="true"/>
    <refine-value idref="xccdf_org.ssgproject.content_value_var_mode" selector="1.10"/>
  </Profile>
</Tailoring>
`;
  const legacy = (text) => Buffer.from(text.replace(/utf-8/i, "windows-1252"), "latin1");

  test.each([...WAYS, ["a declared code page", legacy]])("finds the same with %s", async (_, save) => {
    const old = await cleanStream();
    const next = old.replaceAll('selector="1.10"', 'selector="1.100"');
    const findings = (write, withTailoring) => {
      const stream = readStream(Buffer.from(write(old)));
      const tailoring = withTailoring ? readTailoring(Buffer.from(write(TAILORING))) : undefined;
      return compare({ stream }, { stream: readStream(Buffer.from(next)) }, { tailoring }).findings;
    };
    expect(findings(String, true)).toMatchObject([
      { breaking: true, message: expect.stringContaining("1.10") },
      { check: "setting-changed" },
    ]);
    expect(findings(save, true)).toEqual(findings(String, true));
    expect(findings(save, false)).toEqual(findings(String, false));
  });

  test("refuses a code page that is not declared", () => {
    expect(() => readTailoring(Buffer.from(TAILORING, "latin1"))).toThrow("these bytes are not UTF-8");
  });

  test.each(WAYS)("reads accepted-breaks.yaml with %s", (_, save) => {
    const text = "accepted:\n  - check: fix-removed\n    subject: foo\n    detail: 1.10\n    reason: Déjà.\n";
    const tree = new Tree(treeOf({ "accepted-breaks.yaml": save(text) }), { python: false });
    expect(readAcceptedBreaks(tree)).toMatchObject([{ detail: "1.10", reason: "Déjà." }]);
  });

  test.each(WAYS)("finds the lower layer of a commit with %s, and changes nothing else", async (_, save) => {
    const settings = (lower) => `extends: ${lower}\nparameters: { mode: 0644, release: 8.10 }`;
    const root = treeOf({ "content.yml": save(settings("../lower")) });
    for (const step of ["init -q", "add .", "commit -qm Start"]) git(root, step.split(" "));
    const copy = await treeAtRef(root, "HEAD");
    onTestFinished(() => copy.remove());
    const lower = join(git(root, ["rev-parse", "--show-toplevel"]), "../lower");
    expect(decodeText(readFileSync(`${copy.root}/content.yml`), "")).toBe(settings(`"${lower}"`));
  });
});

test.each(WAYS)("a lint baseline is read with %s", (_, save) => {
  const findings = [{ check: "c", file: "clés.yml", subject: "s", count: 1 }];
  const root = treeOf({ "baseline.json": save(JSON.stringify({ version: 1, findings }, null, 2)) });
  expect(readBaseline(`${root}/baseline.json`)).toEqual(findings);
});

test("a Kubernetes fix with an unquoted version is not exported as another number", () => {
  const fix = "apiVersion: v1\nkind: ConfigMap\ndata: { release: 8.10 }\n";
  expect(() => readDocuments(fix)).toThrow("8.10 would become 8.1: quote it");
});

describe("the change index", () => {
  test("takes .yaml for .yml", () => {
    for (const path of Object.keys(CLEAN).filter((name) =>
      /^(content|products|controls)\/.*\.yml$/.test(name),
    ))
      expect(ownerOfPath(path.replace(/yml$/, "yaml"))).toEqual(ownerOfPath(path));
  });

  test.each(WAYS)("sees what changed, and no more, in files with %s", async (_, save) => {
    const root = scratch();
    git(root, ["init", "-q"]);
    const blob = (content) => content && git(root, ["hash-object", "-w", "--stdin"], content);
    const changes = [
      ["products/acme/product.yml", "a: 1\nb: 1\n", "a: 2\nb: 1\n"],
      ["products/acme/profiles/base.profile", profile(["kept"]), profile(["kept", "added"])],
      ["content/guide/old/rule.yml", rule(), undefined],
      ["content/guide/new/rule.yml", undefined, `formerly: [old]\n${rule()}`],
    ].map(([path, before, after]) => ({ path, before: blob(before), after: blob(after && save(after)) }));
    const blobs = await BlobReader.open(root, false);
    onTestFinished(() => blobs.close());
    const reader = new TouchReader(new VersionReader(blobs));
    const files = changes.map((change) => reader.identify(change));
    const entries = (await reader.touchesOf(files)).filter(({ kind }) => /property|selection/.test(kind));
    expect(entries.map(({ name, action }) => `${name} ${action}`)).toEqual(["a modified", "added added"]);
    expect(await successionsOf(files, blobs)).toMatchObject([{ old: "old", evidence: "named in formerly" }]);
  });
});
