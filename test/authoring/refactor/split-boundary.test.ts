import { beforeAll, describe, expect, test } from "vitest";
import { formatDiagnostic } from "../../../src/base/diagnostics/format.ts";
import { resolveProduct } from "../../../src/compiler/resolve/product.ts";
import { withTree } from "../../../src/tree/tree.ts";
import { copyStarter } from "../../starter/fixture.ts";
import { content } from "../../support/cli.ts";
import { DEBIAN_TOOLS, prepareDebian, PRETEND_DPKG, runInDebian } from "../../support/debian-root.ts";
import { prepareRpm, PRETEND_RPM, runInRpm } from "../../support/rpm-root.ts";
import { describeWith } from "../../support/tools.ts";
import { buildTree, profile, rule, scratch, writeFiles } from "../../support/tree.ts";
import { FOO, PACKAGES, packages, read, split, SSH, variantsBy, vendorTree } from "./split-fixture.ts";

const DNS = "package[dns]";

const diagnosticsOf = (root, product) =>
  withTree(root, {}, async (tree) =>
    (await resolveProduct(tree, product)).session.diagnostics
      .map((found) => formatDiagnostic(found))
      .join("\n"),
  );

describe("epochs", () => {
  test.each([
    [
      "  ssh:\n    pkgname: openssh-server # c\n",
      "  ssh:\n    pkgname: openssh-server # c\n    epoch: {dpkg: 1}\n",
    ],
    ["  ssh: {pkgname: openssh-server}\n", "  ssh: {pkgname: openssh-server, epoch: {dpkg: 1}}\n"],
    [
      "  ssh:\n    epoch: {rpm: 0}\n    pkgname: openssh-server\n",
      "  ssh:\n    epoch: {rpm: 0, dpkg: 1}\n    pkgname: openssh-server\n",
    ],
    [
      "  ssh:\n    {{% if true %}}\n    pkgname: openssh-server\n    {{% endif %}}\n",
      "  ssh:\n    {{% if true %}}\n    pkgname: openssh-server\n    {{% endif %}}\n    epoch: {dpkg: 1}\n",
    ],
  ])("a known one is declared in %j", async (before, after) => {
    const root = vendorTree({ [PACKAGES]: packages(before) });
    const { notes, warnings } = await split(root, `${SSH}>=10.0`);
    expect(read(root, PACKAGES)).toBe(packages(after));
    expect(notes.join()).toContain("give openssh-server the epoch 1");
    expect(warnings).toEqual([]);
  });

  test("an unknown one is asked for, once for each packaging system", async () => {
    const root = vendorTree();
    const asked = [];
    const askEpoch = async ({ system, products }) => {
      asked.push(products);
      return system === "dpkg" ? "1" : "0 rhel8,rhel9=32";
    };
    expect((await split(root, `${DNS}>=9.18`, { askEpoch })).warnings).toEqual([]);
    expect(asked).toEqual([["debian12"], ["rhel8", "rhel9", "sle15"]]);
    expect(read(root, PACKAGES)).toContain("named\n    epoch: {dpkg: 1, rpm: 0, rhel8: 32, rhel9: 32}\n");
  });

  test("without a terminal, what the flags leave open is a warning that --quiet keeps", () => {
    const root = vendorTree();
    const flags = ["--at", `${DNS}>=9.18`, "--epoch", "dpkg=1", "--epoch", "rhel8,rhel9=32"];
    const { status, stderr } = content(root, ["-q", "rule", "split", "foo", ...flags]);
    expect(status).toBe(0);
    expect(stderr).toMatch(/^warning: Nothing says which epoch named has on sle15\. .*--epoch rpm=N.*\n$/);
  });

  test.each([
    [
      `${SSH}>=1:10.0`,
      {},
      "On rhel8, rhel9, sle15 the boundary gives openssh-server the epoch 1, but its epoch is 0",
    ],
    [
      `${SSH}>=10.0`,
      { epoch: ["0"] },
      "On debian12 the boundary gives openssh-server the epoch 0, but its epoch is 1",
    ],
    [`${DNS}>=1:9`, {}, "the boundary gives named the epoch 1, but it may have another"],
  ])("%s with %j has the wrong one somewhere", async (at, options, warning) => {
    expect((await split(vendorTree(), at, options)).warnings).toEqual([expect.stringContaining(warning)]);
  });

  test("one that cannot be declared goes into the rule", async () => {
    const source = packages('  {{{ "ssh" }}}: {pkgname: openssh-server}\n');
    const root = vendorTree({ [PACKAGES]: source });
    await split(root, `${SSH}>=10.0`);
    expect(read(root, PACKAGES)).toBe(source);
    expect(await variantsBy(root, "platform")).toMatchObject({
      debian12: [`${SSH}<1:10.0`, `${SSH}>=1:10.0`],
      rhel9: [`${SSH}<10.0`, `${SSH}>=10.0`],
    });
  });

  test.each([
    ["openssh-server", "debian12", "in dpkg it has the epoch 1"],
    ["bind", "rhel9", "some rpm distributions give it one"],
  ])("the build warns of variants written by hand for %s on %s", async (name, product, fact) => {
    const tree = (epoch) =>
      vendorTree({
        [PACKAGES]: packages(`  ssh: {pkgname: ${name}${epoch}}\n`),
        [FOO]: rule(`variants:\n  - {id: a, platform: '${SSH}<9'}\n  - {id: b, platform: '${SSH}>=9'}\n`),
      });
    expect(await diagnosticsOf(tree(""), product)).toContain(
      `${FOO}:6:23 warning[variant-epoch]: the variant "a" takes ${name} to have no epoch, but ${fact}`,
    );
    expect(await diagnosticsOf(tree(`, epoch: {${product}: 1}`), product)).toBe("");
  });
});

describe("a boundary by product", () => {
  test("is kept, and can be moved again, when a variant is split again", async () => {
    const root = vendorTree({
      "products/mine/product.yml": "product: mine\nfull_name: Mine\nextends: rhel8\n",
    });
    await split(root, `${SSH}>=8.2`, { atFor: ["rhel8=8.0p1-13"] });
    expect(read(root, FOO)).toContain(
      `platform: ${SSH}>=8.2\n      platform_for:\n          rhel8: ${SSH}>=8.0p1-13\n`,
    );
    await split(root, `${SSH}>=9.2`, { atFor: [`rhel9=${SSH}>=8.7p1-30`] });
    const onRhel8 = [`${SSH}<8.0p1-13`, `${SSH}<9.2,>=8.0p1-13`, `${SSH}>=9.2`];
    expect(await variantsBy(root, "platform")).toMatchObject({
      rhel8: onRhel8,
      mine: onRhel8,
      rhel9: [`${SSH}<8.2`, `${SSH}<8.7p1-30,>=8.2`, `${SSH}>=8.7p1-30`],
      sle15: [`${SSH}<8.2`, `${SSH}<9.2,>=8.2`, `${SSH}>=9.2`],
    });
    for (const product of ["rhel8", "rhel9"]) expect(await diagnosticsOf(root, product)).toBe("");
  });

  test("that is misspelt on one side shows as an overlap", async () => {
    const root = vendorTree();
    await split(root, `${SSH}>=8.2`, { atFor: ["rhel8=8.0"] });
    writeFiles(root, { [FOO]: read(root, FOO).replace("rhel8:", "rehl8:") });
    expect(await diagnosticsOf(root, "rhel8")).toMatch(
      /no product "rehl8", so this platform is never used[^]*error\[variant-overlap\]/,
    );
  });

  test("is Jinja in a copy, which in upstream's layout spells out the epoch too", async () => {
    const root = vendorTree({
      content: null,
      "ssg/constants.py": "",
      "linux_os/guide/foo/rule.yml": rule(),
      "shared/applicability/package.yml": packages("  ssh: {pkgname: openssh-server}\n"),
    });
    await split(root, `${SSH}>=8.2`, { copy: true, atFor: ["rhel8=8.0"] });
    expect(read(root, "linux_os/guide/foo_since_8_2/rule.yml")).toContain(
      `platform: ${SSH}>={{{ "1:8.2" if product == "debian12" else "8.0" if product == "rhel8" else "8.2" }}}\n`,
    );
  });
});

test.each([
  [`${SSH}>=9`, { atFor: ["8.0"] }, '--at-for: "8.0" does not name a product'],
  [`${SSH}>=9`, { atFor: ["rhel7=8.0"] }, '--at-for: no product "rhel7"'],
  [`${SSH}>=9`, { atFor: ["rhel8=8.0", "rhel8=8.1"] }, "--at-for: rhel8 is given twice"],
  [`${SSH}>=9`, { atFor: ["rhel8=package[x]>=1"] }, '--at-for: "package" has no argument "x"'],
  [SSH, { atFor: ["rhel8=8.0"] }, "--at is not one version"],
  [`${SSH}>=9`, { epoch: ["dpkg=one"] }, '"dpkg=one" is not an epoch'],
  [`${SSH}>=9`, { epoch: ["deb=1"] }, '"deb" is none'],
  [SSH, { epoch: ["1"] }, "the boundary tests the version of no package"],
  [`${SSH}>=9 and ${DNS}>=9`, { epoch: ["1"] }, "tests the versions of ssh and dns"],
  [`${DNS}>=9`, { epoch: ["dns:rpm=1"] }, `${PACKAGES} gives ${DNS} the epoch 2 for rpm`],
  [`${DNS}>=9`, { epoch: ["rhel9=32"] }, `${PACKAGES} gives ${DNS} the epoch 2 for rhel9`],
])("--at %s with %j is wrong usage", async (at, options, message) => {
  const root = vendorTree({
    [PACKAGES]: packages("  ssh: {pkgname: sshd}\n  dns: {pkgname: named, epoch: 2}\n"),
  });
  await expect(split(root, at, options)).rejects.toThrow(message);
});

describeWith(["python3"], "a version that the platform's template does not take", () => {
  test("is refused", async () => {
    const root = vendorTree({
      [PACKAGES]: `template: {name: pkg}\n${packages("  ssh: {pkgname: openssh-server}\n")}`,
      "content/templates/pkg/template.yml": "supported_languages: [bash]\n",
      "content/templates/pkg/bash.template": "true\n",
      "content/templates/pkg/template.py":
        'def preprocess(data, lang):\n    float(data["ver_specs"][0]["ver"])\n    return data\n',
    });
    await expect(split(root, `${SSH}>=8.2`, { atFor: ["rhel8=8.0p1"] })).rejects.toMatchObject({
      diagnostics: [
        {
          notes: expect.arrayContaining([
            expect.stringContaining("rhel8 would not build"),
            expect.stringContaining("'rhel8=os_linux[SYSTEM]>=RELEASE'"),
          ]),
        },
      ],
    });
  });
});

describeWith([...DEBIAN_TOOLS], "the scanner and the fixes choose the side", () => {
  beforeAll(() => Promise.all([prepareDebian(), prepareRpm()]));

  async function sidesChosen(product, run, pretend, versions) {
    const root = copyStarter(scratch());
    writeFiles(root, {
      [PACKAGES]: read(root, PACKAGES).replace(/ *epoch:.*\n/g, ""),
      [FOO]: rule(),
      "content/guide/foo/bash/shared.sh":
        "# platform = multi_platform_all\necho {{{ rule_variant }}} >>/log\n",
      [`products/${product}/profiles/site.profile`]: profile(["foo"]),
    });
    await split(root, "package[openssh-server]>=10.0", {
      names: "old,new",
      atFor: ["rhel9=8.7p1-13"],
      epoch: ["rhel9=2"],
    });
    const built = await buildTree(root, { products: [product], only: ["datastream", "bash"] });
    const { stdout, stderr } = await run(
      `${pretend}
      for version in ${versions}; do
        pretend openssh-server $version
        oscap xccdf eval --skip-valid --progress --profile site /ds.xml | sed -n 's/.*_foo_\\(.*\\):notchecked/\\1/p' >/log
        bash /fix.sh >&2
        xargs </log
      done`,
      { "/ds.xml": built.read(), "/fix.sh": built.read(`bash/${product}-script-site.sh`) },
    );
    return [stdout.trim().split("\n"), stderr];
  }

  test("by Debian's epoch, in a tree that did not declare it", async () => {
    const [sides, log] = await sidesChosen("debian12", runInDebian, PRETEND_DPKG, "1:9.2p1-2 1:10.0p1-5");
    expect(sides, log).toEqual(["old old", "new new"]);
  });

  test("by a product's own epoch and release", async () => {
    const [sides, log] = await sidesChosen("rhel9", runInRpm, PRETEND_RPM, "2:8.7p1-9.el9 2:8.7p1-13.el9");
    expect(sides, log).toEqual(["old old", "new new"]);
  });
});
