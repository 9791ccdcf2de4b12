import { cpSync } from "node:fs";
import { machine } from "node:os";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { parseExpression } from "../../src/model/applicability/parse.ts";
import { versionPattern } from "../../src/model/applicability/version-pattern.ts";
import { satisfies } from "../../src/model/applicability/versions.ts";
import { DEBIAN_TOOLS } from "../support/debian-root.ts";
import { describeWith } from "../support/tools.ts";
import { buildTree, makeTree, profile, rule, scratch, writeFiles } from "../support/tree.ts";
import { ROOT } from "./fixture.ts";
import { applicable, inEveryLanguage, prepareSystems } from "./systems.ts";

const COMPARISONS = ["<", "<=", "==", "!=", ">=", ">"];

test.each(["rpm", "dpkg"])("a version pattern follows the order of %s", (order) => {
  const pieces = [
    "",
    "0",
    "01",
    "9",
    "10",
    "215",
    ".",
    "+",
    "~",
    "a",
    "p",
    "pa",
    "Z",
    order === "rpm" ? "^" : "-1",
  ];
  const tails = pieces.flatMap((first) => pieces.map((second) => first + second));
  const versions = tails.flatMap((tail, at) => [
    `${["", "0:", "1:", "12:"][at % 4]}1${tail}-1`,
    `1:1${tail}`,
    `1:1-1${tail}`,
  ]);
  const wrong = versions.flatMap((version, at) => {
    const wanted = { comparison: COMPARISONS[Math.floor(at / 3) % 6], version };
    const scheme = { order, epoch: "1" };
    const pattern = new RegExp(versionPattern([wanted], scheme));
    return versions
      .filter(
        (have) => pattern.test(have) !== satisfies(have.includes(":") ? have : `0:${have}`, wanted, scheme),
      )
      .map((have) => `${have} ${wanted.comparison} ${version}`);
  });
  expect(wrong.slice(0, 10)).toEqual([]);
});

const FOO = (template, epoch) => `
  name: "cpe:/a:{arg}:{ver_specs_cpe}"
  versioned: true
  template: {name: ${template}}
  args: {foo: {pkgname: foo, epoch: ${epoch}}}
`;

function rulesFor(platforms) {
  const header = "# platform = multi_platform_all\n";
  return Object.fromEntries(
    platforms.flatMap((platform, at) => [
      [`content/guide/r${at}/rule.yml`, rule(`platform: ${platform}\n`)],
      [`content/guide/r${at}/bash/shared.sh`, `${header}true\n`],
      [`content/guide/r${at}/ansible/shared.yml`, `${header}- name: Fix\n  ansible.builtin.ping:\n`],
    ]),
  );
}

describeWith([...DEBIAN_TOOLS], "a platform means the same to the scanner, Bash and Ansible", () => {
  beforeAll(prepareSystems);

  const TESTS = [
    ...["1.2.3", "1.2.3-1.el8", "3.15.0"].flatMap((version) => COMPARISONS.map((each) => each + version)),
    ">=3.9,<3.18",
    ">=2:0",
    "",
  ].map((text) => `package[foo]${text}`);
  const FACTS = {
    "os_linux[rhel]": "rhel9",
    "os_linux[rhel]>=9.4,<9.10": "rhel9",
    "os_linux[rhel]>9.4": "neither",
    "os_linux[debian]==12": "debian12",
    "os_linux[debian]<12": "neither",
    ...Object.fromEntries(
      ["x86_64", "aarch64"].map((name) => [`${name}_arch`, name === machine() ? "both" : "neither"]),
    ),
  };
  const SHARED = ["1.2.3-1.el8", "3.9-1", "3.15.0~rc1-1", "3.15.0-0~1", "3.18.0-1"];

  test.each([
    ["rhel9", { order: "rpm", epoch: "0" }, [...SHARED, "1.2.3^git1-1", "2:1.0-1"]],
    [
      "debian12",
      { order: "dpkg", epoch: "1" },
      [...SHARED.map((each) => `1:${each}`), "1:1.2.3", "1:1.2.3-4-b1", "4.0-1"],
    ],
  ])("on %s", async (product, scheme, versions) => {
    const platforms = [...TESTS, ...Object.keys(FACTS)];
    const ids = platforms.map((_, at) => `r${at}`);
    const root = scratch();
    for (const name of ["applicability", "macros", "properties", "templates", "guide/benchmark.yml"])
      cpSync(join(ROOT, "content", name), join(root, "content", name), { recursive: true });
    cpSync(join(ROOT, "products", product), join(root, "products", product), { recursive: true });
    writeFiles(root, {
      ...rulesFor(platforms),
      "content/applicability/package.yml": FOO("platform_package", "{dpkg: 1}"),
      [`products/${product}/profiles/openssh.profile`]: profile(ids),
      [`products/${product}/profiles/baseline.profile`]: null,
      [`products/${product}/profiles/baseline_strict.profile`]: null,
    });
    const built = await buildTree(root, { products: [product] });
    expect(built.messages).toBe("");

    const found = await applicable(product, built.read(), ids, "foo", ["", ...versions]);
    const holds = (platform, version) =>
      platform in FACTS
        ? [product, "both"].includes(FACTS[platform])
        : version !== "" &&
          parseExpression(platform).versions.every((each) =>
            satisfies(version.includes(":") ? version : `0:${version}`, each, scheme),
          );
    const expected = ["", ...versions].map((version) => [
      version,
      inEveryLanguage(ids.filter((_, at) => holds(platforms[at], version))),
    ]);
    expect(found).toEqual(Object.fromEntries(expected));

    // Stated outright: a release does not make a version greater, and "<" and ">=" share out the installed versions.
    const applies = (text, version) =>
      found[version].oval.includes(ids[platforms.indexOf(`package[foo]${text}`)]);
    expect(["==1.2.3", ">1.2.3"].map((text) => applies(text, versions[0]))).toEqual([true, false]);
    const sides = (version) => ["<3.15.0", ">=3.15.0"].filter((text) => applies(text, version));
    expect(["", versions[1], versions[3], versions[4]].map(sides)).toEqual([
      [],
      ["<3.15.0"],
      [">=3.15.0"],
      [">=3.15.0"],
    ]);
  });
});

/** A tree whose template has one OVAL comparison for each test, and fixes that know no releases. */
function buildSimple(platform) {
  const template = "content/templates/simple";
  return buildTree(
    makeTree({
      "products/acme/product.yml": "product: acme\nfull_name: Acme Linux\npkg_system: rpm\n",
      "products/acme/profiles/base.profile": profile(["r0"]),
      ...rulesFor([platform]),
      "content/applicability/package.yml": FOO("simple", "{rpm: 3}"),
      [`${template}/template.yml`]: "supported_languages: [bash, cpe-oval]\n",
      [`${template}/bash.template`]: "compare {{{ VER_SPECS[0].ev_ver }}}",
      [`${template}/cpe-oval.template`]: `<def-group>
        <definition class="inventory" id="{{{ _RULE_ID }}}" version="1">
          <metadata><title>Foo</title><description>Foo</description></metadata>
          <criteria><criterion test_ref="t"/></criteria>
        </definition>
        <linux:rpminfo_test id="t" check="all" comment="foo"><linux:object object_ref="o"/><linux:state state_ref="s"/></linux:rpminfo_test>
        <linux:rpminfo_object id="o"><linux:name>foo</linux:name></linux:rpminfo_object>
        <linux:rpminfo_state id="s"><linux:evr datatype="evr_string">{{{ VER_SPECS[0].evr_ver }}}</linux:evr></linux:rpminfo_state>
      </def-group>`,
    }),
  );
}

test.each([
  ["<1.2.3", "3:1.2.3-0"],
  [">=1.2.3", "3:1.2.3-0"],
  [">1.2.3", `3:1.2.3-${"9".repeat(20)}`],
  ["<=1.2.3", `3:1.2.3-${"9".repeat(20)}`],
])(
  "for %s, a simple template gets the declared epoch and a release that changes nothing",
  async (text, evr) => {
    const built = await buildSimple(`package[foo]${text}`);
    expect(built.messages).toBe("");
    expect(built.read()).toContain(`>${evr}</`);
    expect(built.read()).toContain("compare 3:1.2.3;");
  },
);

test.each([
  ["==1.2.3", "only release 0"],
  ["!=1.2.3", "only release 0"],
  [">=1.2.3-4", "leave the release out"],
])("for %s, the author of a simple template is warned", async (text, reason) => {
  const { messages } = await buildSimple(`package[foo]${text}`);
  expect(messages).toContain(
    `warning[version-test]: with the template "simple", the check and the fixes disagree on "package[foo]${text}"`,
  );
  expect(messages).toContain(reason);
});
