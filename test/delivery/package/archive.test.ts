import { existsSync, readFileSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { content } from "../../support/cli.ts";
import { runSync } from "../../support/process.ts";
import { describeWith } from "../../support/tools.ts";
import { makeTree, profile, scratch } from "../../support/tree.ts";
import { filesBelow, PACKAGED } from "./packaged-tree.ts";

const STEM = "scap-security-guide-1.2.3";

function archive(root, env = {}) {
  const out = scratch();
  const { status, stderr } = content(root, ["archive", "--out", out], { env });
  expect(status, stderr).toBe(0);
  return join(out, "zipfile");
}

const sumsIn = (dir) =>
  ["zip", "tar.gz"].map((type) => readFileSync(join(dir, `${STEM}.${type}.sha512`), "utf8"));
const shell = (cwd, script, env = {}) =>
  runSync(script, "sh", ["-ec", script], { cwd, env: { ...process.env, TZ: "UTC", ...env } });

describeWith(["unzip"], "the archives", () => {
  test("hold the same release, as unzip, tar and sha512sum see them", () => {
    const dir = archive(makeTree(PACKAGED));
    const unpacked = shell(
      dir,
      "sha512sum -c *.sha512; unzip -q *.zip -d z; mkdir t; tar xf *.tar.gz -C t; diff -r z t",
    );
    expect([unpacked.status, unpacked.stderr]).toEqual([0, ""]);
    expect(filesBelow(join(dir, "z", STEM))).toEqual([
      "LICENSE",
      "README.md",
      "ansible/acme-playbook-base.yml",
      "bash/acme-script-base.sh",
      "guides/ssg-acme-guide-base.html",
      "guides/ssg-acme-guide-index.html",
      "kickstart/ssg-acme-base-ks.cfg",
      "manifests/manifest-acme.json",
      "ssg-acme-ds.xml",
      "tables/table-acme-cces.html",
    ]);
  });
});

test("another folder, time zone and day give the same bytes", () => {
  const [first, second] = ["Asia/Tokyo", "America/Lima"].map((TZ) =>
    sumsIn(archive(makeTree(PACKAGED), { TZ, SOURCE_DATE_EPOCH: "1700000000" })),
  );
  expect(first).toEqual(second);
});

describeWith(["git"], "without SOURCE_DATE_EPOCH", () => {
  test("the time is that of the newest source file, or of the last commit", () => {
    const root = makeTree(PACKAGED);
    const dates = () =>
      new Set(
        shell(archive(root, { SOURCE_DATE_EPOCH: "" }), "tar tvf *.tar.gz").stdout.match(/\d{4}-\d\d-\d\d/g),
      );
    for (const path of filesBelow(root))
      utimesSync(join(root, path), 1e9, path.endsWith(".sh") ? 1.1e9 : 1e9);
    expect(dates()).toEqual(new Set(["2004-11-09"]));
    shell(root, "git init -q; git add .; git -c user.name=A -c user.email=a@example.org commit -qm One", {
      GIT_COMMITTER_DATE: "2020-02-02T12:00:00Z",
    });
    expect(dates()).toEqual(new Set(["2020-02-02"]));
  });
});

test("a product with errors gives no archive", () => {
  const root = makeTree({
    "products/bad/product.yml": "product: bad\nfull_name: Bad\n",
    "products/bad/profiles/base.profile": profile(["absent"]),
  });
  expect([content(root, ["archive"]).status, existsSync(join(root, "build/zipfile"))]).toEqual([1, false]);
});
