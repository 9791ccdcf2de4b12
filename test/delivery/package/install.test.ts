import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { PACKAGE_ROOT } from "../../../src/base/package-root.ts";
import { BIN, content } from "../../support/cli.ts";
import { runSync } from "../../support/process.ts";
import { describeWith } from "../../support/tools.ts";
import { makeTree, profile, rule, scratch, writeFiles } from "../../support/tree.ts";
import { filesBelow, PACKAGED } from "./packaged-tree.ts";

const install = (root, destdir, ...more) =>
  content(root, ["install", "--product", "acme", "--prefix", "/usr", "--destdir", destdir, ...more]);

test("the files lie where packages have them, and nothing is written anywhere else", () => {
  const [root, destdir] = [makeTree(PACKAGED), join(scratch(), "new/root")];
  const before = filesBelow(root);
  const { status, stdout, stderr } = install(root, destdir, "--json");
  expect(status, stderr).toBe(0);
  const files = [
    "share/doc/scap-security-guide/LICENSE",
    "share/doc/scap-security-guide/README.md",
    "share/doc/scap-security-guide/guides/ssg-acme-guide-base.html",
    "share/doc/scap-security-guide/guides/ssg-acme-guide-index.html",
    "share/doc/scap-security-guide/tables/table-acme-cces.html",
    "share/man/man8/scap-security-guide.8",
    "share/scap-security-guide/ansible/acme-playbook-base.yml",
    "share/scap-security-guide/bash/acme-script-base.sh",
    "share/scap-security-guide/kickstart/ssg-acme-base-ks.cfg",
    "share/xml/scap/ssg/content/ssg-acme-ds.xml",
    "share/xml/scap/ssg/content/ssg-acme-oval.xml",
    "share/xml/scap/ssg/content/ssg-acme-xccdf.xml",
  ];
  expect(filesBelow(join(destdir, "usr"))).toEqual(files);
  expect(JSON.parse(stdout)).toMatchObject({ ok: true, products: ["acme"], files });
  expect(readdirSync(join(destdir, "usr"))).toEqual(["share"]);
  expect(filesBelow(root)).toEqual(before);
});

test("kinds are chosen by name, and the package can have another", () => {
  const destdir = scratch();
  install(
    makeTree(PACKAGED),
    destdir,
    "--only",
    "bash,docs",
    "rule-playbooks",
    "--skip",
    "docs",
    "--name",
    "site",
  );
  expect(filesBelow(destdir)).toEqual([
    "usr/share/site/ansible/rule_playbooks/acme/all/foo.yml",
    "usr/share/site/ansible/rule_playbooks/acme/base/foo.yml",
    "usr/share/site/bash/acme-script-base.sh",
  ]);
});

test("a collection is installed where Ansible looks for it, without a second copy of its roles", () => {
  const destdir = scratch();
  const { stderr } = install(
    makeTree({ ...PACKAGED }),
    destdir,
    "--only",
    "collection",
    "--vendor",
    "com.example",
  );
  const folder = "usr/share/ansible/collections/ansible_collections/example/hardening_roles/";
  expect(filesBelow(destdir), stderr).toContain(`${folder}roles/acme_base/tasks/main.yml`);
  expect(filesBelow(destdir).filter((path) => !path.startsWith(folder))).toEqual([]);
});

test.each([[[]], [["--out", "build"]]])("all users can read it, whatever the umask %j", (more) => {
  const destdir = scratch();
  const args = ["install", "-p", "acme", "--prefix", "/opt/a", "--destdir", destdir, ...more];
  runSync("install", "sh", ["-c", 'umask 077; exec "$@"', "sh", process.execPath, BIN, ...args], {
    cwd: makeTree(PACKAGED),
  });
  const modes = readdirSync(destdir, { recursive: true }).map((path) =>
    statSync(join(destdir, path)).mode.toString(8),
  );
  expect(new Set(modes)).toEqual(new Set(["40755", "100644"]));
});

test("a layer's files replace those below, and every licence is kept", () => {
  const layer = writeFiles(scratch(), {
    "content.yml": `extends: ${makeTree(PACKAGED)}\n`,
    "LICENSE.txt": "The layer's.\n",
    "products/acme/kickstart/ssg-acme-base-ks.cfg": "lang de_CH\n",
    "products/acme/kickstart/mine.cfg": "",
  });
  const destdir = scratch();
  const { stderr } = install(layer, destdir, "--only", "docs", "kickstarts");
  expect(
    filesBelow(destdir).map((path) => [path.split("/").at(-1), readFileSync(join(destdir, path), "utf8")]),
  ).toEqual([
    ["LICENSE", "The layer's.\n"],
    ["LICENSE.2", PACKAGED.LICENSE],
    ["README.md", PACKAGED["README.md"]],
    ["ssg-acme-base-ks.cfg", "lang de_CH\n"],
  ]);
  expect(stderr).toMatch(/mine\.cfg.*this kickstart file is not packaged/);
});

test("a kickstart file names the profile as the stream beside it does", () => {
  const path = "kickstart/ssg-acme-base-ks.cfg";
  const root = makeTree({
    [`products/acme/${path}`]: "profile = xccdf_org.ssgproject.content_profile_base\n",
  });
  const destdir = scratch();
  install(root, destdir, "--only", "kickstarts", "--vendor", "com.example");
  expect(readFileSync(join(destdir, "usr/share/scap-security-guide", path), "utf8")).toBe(
    "profile = xccdf_com.example.content_profile_base\n",
  );
});

test.each(["COPYING", "Contributors.md", "products/acme/kickstart/ssg-acme-gone-ks.cfg"])(
  "%s as a link that leads nowhere is an error",
  (path) => {
    const root = makeTree(PACKAGED);
    symlinkSync("gone", join(root, path));
    const { status, stderr } = install(root, scratch());
    expect([status, stderr]).toEqual([1, expect.stringContaining(`${path}:1:1 error[unreadable]`)]);
  },
);

test("one product with errors keeps all from being installed", () => {
  const root = makeTree({
    "products/bad/product.yml": "product: bad\nfull_name: Bad\n",
    "products/bad/profiles/base.profile": profile(["absent"]),
  });
  const parent = scratch();
  const { status, stderr } = install(root, join(parent, "root"), "--product", "bad");
  expect([status, readdirSync(parent)]).toEqual([1, []]);
  expect(stderr).toContain("Nothing was installed.");
});

test("a write that fails leaves the earlier install as it was", () => {
  const stream = "usr/share/xml/scap/ssg/content/ssg-acme-ds.xml";
  const destdir = writeFiles(scratch(), {
    [stream]: "earlier",
    "usr/share/man/man8/scap-security-guide.8/in-the-way": "",
  });
  const before = readdirSync(destdir, { recursive: true });
  const { status, stderr } = install(makeTree(PACKAGED), destdir);
  expect(status).toBe(2);
  expect(stderr).toContain(`cannot write ${destdir}/usr/share/man/man8/scap-security-guide.8`);
  expect(readdirSync(destdir, { recursive: true })).toEqual(before);
  expect(readFileSync(join(destdir, stream), "utf8")).toBe("earlier");
});

test.each(["usr", "usr/share/man"])("a link at %s that leads out of the destdir is refused", (link) => {
  const [destdir, outside] = [scratch(), scratch()];
  mkdirSync(join(destdir, link, ".."), { recursive: true });
  symlinkSync(outside, join(destdir, link));
  const { status, stderr } = install(makeTree(PACKAGED), destdir);
  expect([status, readdirSync(outside)]).toEqual([2, []]);
  expect(stderr).toContain(`outside ${destdir}`);
});

test.each([
  [["--prefix", "/../up"], "must be an absolute path"],
  [["--prefix", "usr"], "must be an absolute path"],
  [["--name", "../up"], "It may hold letters"],
  [["--skip", "guide"], 'did you mean "guides"?'],
  [["--skip", "all"], "no kind of output is left"],
])("%j is refused", (more, message) => {
  const parent = scratch();
  const { status, stderr } = install(makeTree(), join(parent, "root"), ...more);
  expect([status, readdirSync(parent)]).toEqual([2, []]);
  expect(stderr).toContain(message);
});

test("an empty --destdir does not stand for the real system", () => {
  const prefix = scratch();
  const { status, stderr } = install(makeTree(), "", "--prefix", prefix);
  expect([status, stderr, readdirSync(prefix)]).toEqual([
    2,
    expect.stringContaining("--destdir is empty"),
    [],
  ]);
});

describeWith(["python3"], "an install that is interrupted", () => {
  test("leaves nothing", async () => {
    const [parent, signs] = [scratch(), scratch()];
    const root = makeTree({
      "content/guide/foo/rule.yml": rule("template: { name: slow }\n"),
      "content/templates/slow/template.yml": "supported_languages: [bash]\n",
      "content/templates/slow/bash.template": "# platform = multi_platform_all\ntrue\n",
      "content/templates/slow/template.py": `import time\ndef preprocess(data, lang):\n    open("${signs}/started", "w")\n    time.sleep(5)\n    return data\n`,
    });
    const args = ["install", "-p", "acme", "--prefix", "/usr", "--destdir", join(parent, "root")];
    const child = spawn(process.execPath, [BIN, ...args], { cwd: root, stdio: "ignore" });
    await vi.waitUntil(() => existsSync(join(signs, "started")), 30_000);
    child.kill("SIGINT");
    expect([(await once(child, "exit"))[0], readdirSync(parent)]).toEqual([130, []]);
  });
});

describeWith(["man"], "the manual page", () => {
  test("shows the profiles and the real paths, and an author's text stays text", () => {
    const title = String.raw`.SH "x" \\fB it''s é`;
    const root = makeTree({
      "products/acme/profiles/base.profile": `title: '${title}'\ndescription: |-\n  One.\n\n  .so /etc/passwd\n\n  'br --flag\nselections: [foo]\n`,
    });
    const destdir = scratch();
    install(root, destdir, "--prefix", "/opt/site");
    const env = { ...process.env, LC_ALL: "C.UTF-8", MANWIDTH: "200" };
    const args = ["--warnings", "-M", join(destdir, "opt/site/share/man"), "8", "scap-security-guide"];
    const { stdout, stderr } = runSync("man", "man", args, { env });
    expect(stderr).toBe("");
    const lines = stdout.split("\n").map((line) => line.trim());
    for (const line of [
      title.replace("''", "'"),
      "xccdf_org.ssgproject.content_profile_base",
      ".so /etc/passwd",
      "'br --flag",
      "/opt/site/share/xml/scap/ssg/content/ssg-acme-ds.xml",
    ])
      expect(lines).toContain(line);
  });
});

describeWith(["rpm"], "the manual's spec file", () => {
  test("makes a package with rpmbuild", () => {
    const [, sections] = /```spec\n([^]*?)```/.exec(
      readFileSync(`${PACKAGE_ROOT}/docs/packaging.md`, "utf8"),
    );
    const head =
      "Name: site\nVersion: 1\nRelease: 1\nSummary: S\nLicense: MIT\nBuildArch: noarch\n%description\nS\n";
    const [root, top] = [makeTree(PACKAGED), scratch()];
    writeFiles(top, { "site.spec": head + sections.replaceAll("rhel9", "acme") });
    symlinkSync(BIN, join(top, "content"));
    const macros = Object.entries({ _topdir: top, _builddir: root, _tmppath: top, _dbpath: `${top}/db` });
    const defines = macros.flatMap((pair) => ["--define", pair.join(" ")]);
    const built = runSync("rpmbuild", "rpmbuild", ["-bb", ...defines, join(top, "site.spec")], {
      env: { ...process.env, PATH: `${top}:${process.env.PATH}` },
    });
    expect(built.status, built.stderr).toBe(0);
    const listed = runSync("rpm", "rpm", [...defines, "-qlp", join(top, "RPMS/noarch/site-1-1.noarch.rpm")]);
    expect(listed.stdout).toContain("/usr/share/xml/scap/ssg/content/ssg-acme-ds.xml\n");
  });
});
