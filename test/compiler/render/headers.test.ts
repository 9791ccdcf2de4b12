import { describe, expect, test } from "vitest";
import { inReadingOrder } from "../../../src/base/diagnostics/diagnostic.ts";
import { renderBenchmark } from "../../../src/compiler/render/benchmark.ts";
import { resolveProduct } from "../../../src/compiler/resolve/product.ts";
import { rulesIn } from "../../../src/model/resolved.ts";
import { withTree } from "../../../src/tree/tree.ts";
import { buildTree, makeTree, profile, writeFiles } from "../../support/tree.ts";

const FOO = "content/guide/foo";
const ALL = "# platform = multi_platform_all\n";

const product = (id, name) => ({
  [`products/${id}/product.yml`]: `product: ${id}\nfull_name: ${name}\n`,
  [`products/${id}/profiles/base.profile`]: profile(["foo"]),
});

const threeProducts = (files) =>
  makeTree({
    "products/acme": null,
    ...product("acme9", "Acme Linux 9"),
    ...product("acme10", "Acme Linux 10"),
    ...product("zed2", "Zed OS 2"),
    ...files,
  });

/** The rule `foo` with these files, as acme9 gets it. */
function rendered(files) {
  const inFoo = Object.entries(files).map(([path, text]) => [`${FOO}/${path}`, text]);
  return withTree(threeProducts(Object.fromEntries(inFoo)), {}, async (tree) => {
    const resolution = await resolveProduct(tree, "acme9");
    const [{ fixes, script }] = rulesIn(await renderBenchmark(resolution, { sce: true }));
    const said = inReadingOrder(resolution.session.diagnostics).map(
      ({ severity, code, location, message, notes }) =>
        `${location.line}:${location.column} ${severity}[${code}] ${[message, ...notes].join(" | ")}`,
    );
    return { said, script, fix: fixes[0], text: fixes[0]?.parts.join("") };
  });
}

const withHeader = (names, file = "bash/shared.sh") => rendered({ [file]: `# platform = ${names}\ntrue\n` });

const affecting = (...names) => `<def-group>
  <definition id="foo">
    <metadata><affected family="unix">${names.map((name) => `<platform>${name}</platform>`).join("")}</affected></metadata>
    <criteria><criterion test_ref="t"/></criteria>
  </definition>
  <unix:file_test id="t" check="all"><unix:object object_ref="o"/></unix:file_test>
  <unix:file_object id="o"><unix:filepath>/x</unix:filepath></unix:file_object>
</def-group>`;

describe("a name that means no product", () => {
  test.each([
    ["multi_platform_acne", "multi_platform_acme"],
    ["multi_platfrom_all", "multi_platform_all"],
    ["multi-platform-acme", "multi_platform_acme"],
    ["all", "multi_platform_all"],
    ["Acme Linux", "multi_platform_acme"],
    ["Acme Linux9", "Acme Linux 9"],
    ["acme linux 9", "Acme Linux 9"],
    ["Acme Linus 9", "Acme Linux 9"],
    ["acme9", "Acme Linux 9"],
    ["Acme Linux 9 # only this", "Acme Linux 9"],
    ["Acme Linux 10 Acme Linux 9", "Acme Linux 10, Acme Linux 9"],
    ["multi_platform_zed Acme Linux 9", "multi_platform_zed, Acme Linux 9"],
  ])("%s costs the product its fix", async (name, meant) => {
    const { said, fix } = await withHeader(`Zed OS 2, ${name}`);
    expect(fix).toBeUndefined();
    expect(said).toEqual([
      expect.stringContaining(
        `1:24 warning[platform-header] no product is called "${name}" | did you mean "${meant}"? | so the file is not for `,
      ),
    ]);
  });

  test("leaves a file for no product at all", async () => {
    expect((await withHeader("Acme Linux 7")).said).toEqual([
      '1:14 warning[platform-header] no product is called "Acme Linux 7" | so the file is for no product; if it is meant to be, write "Not Applicable"',
    ]);
  });

  test.each([
    "Acme Linux 7, Zed OS 2",
    "multi_platform_gone, Zed OS 2",
    "Zed OS2, Acme Linux 10",
    "Acme Linux9, multi_platform_acme",
    "Not Applicable",
  ])("is no warning where this product loses nothing: %s", async (names) => {
    expect((await withHeader(names)).said).toEqual([]);
  });

  test("in an SCE check, and in OVAL", async () => {
    const { said } = await rendered({
      "sce/shared.sh": "#!/bin/bash\n# platform = acme9\ntrue\n",
      "oval/shared.xml": affecting("Zed OS 2", "multi_platform_acne"),
    });
    expect(said).toEqual([
      expect.stringMatching(/^3:\d+ warning\[platform-header\] no product is called "multi_platform_acne"/),
      expect.stringMatching(/^2:14 warning\[platform-header\] no product is called "acme9"/),
    ]);
    expect((await rendered({ "oval/shared.xml": affecting() })).said).toEqual([
      "3:15 warning[platform-header] this names no product, so the file is for none",
    ]);
  });

  test("is one warning for all products, and goes when the product arrives", async () => {
    const root = threeProducts({ [`${FOO}/bash/shared.sh`]: "# platform = New OS\ntrue\n" });
    const options = { products: ["acme9", "zed2"], jobs: 1 };
    expect((await buildTree(root, options)).messages.match(/warning\[/g)).toHaveLength(1);
    writeFiles(root, product("new", "New OS"));
    expect((await buildTree(root, options)).messages).toBe("");
  });
});

test("a file whose header leaves out every product that its name picks", async () => {
  expect((await withHeader("Zed OS 2", "bash/acme9.sh")).said).toEqual([
    '1:14 warning[platform-header] this leaves out acme9, for which the file is named, so no product gets the file | did you mean "Acme Linux 9"?',
  ]);
  expect((await rendered({ "oval/acme.xml": affecting("Zed OS 2") })).said).toEqual([
    expect.stringContaining("this leaves out acme10, acme9,"),
  ]);
  expect((await withHeader("Acme Linux 10", "bash/acme.sh")).said).toEqual([]);
  expect((await withHeader("Not Applicable", "bash/acme9.sh")).said).toEqual([]);
});

describe("a comment that is nearly a header", () => {
  test.each(["# Reboot = true", "# rebot = true", "# reboot: true", "# reboot true", "  # reboot = true"])(
    "%s",
    async (line) => {
      const { said, fix } = await rendered({ "bash/shared.sh": `${ALL}${line}\ntrue\n` });
      expect(fix.attributes).toEqual({});
      expect(said).toEqual([
        '2:1 warning[fix-header] this is not read as the header "reboot" | did you mean "# reboot = true"?',
      ]);
    },
  );

  test("with a = in its value", async () => {
    const { said } = await rendered({ "bash/shared.sh": `${ALL}# reboot = true # as x=1\ntrue\n` });
    expect(said).toEqual([expect.stringContaining('its value cannot hold a "="')]);
  });

  test("is where the error points if a fix has no platform", async () => {
    expect((await rendered({ "bash/shared.sh": "# A fix.\n# platfrom = Zed OS 2\ntrue\n" })).said).toEqual([
      '2:1 error[fix-header] this fix does not say which products it is for | did you mean "# platform = Zed OS 2"?',
    ]);
  });

  test.each(["# platform=Zed OS 2", "# check_import = stdout", "# environment: bootc"])(
    "SCE: %s",
    async (line) => {
      const { said } = await rendered({ "sce/shared.sh": `#!/bin/bash\n${line}\ntrue\n` });
      expect(said).toEqual([
        expect.stringMatching(/^2:1 warning\[sce-header\] this is not read as the header/),
      ]);
    },
  );

  test("prose, and data that looks like one, are left alone", async () => {
    const prose = "# Strategy: stop it first\n# Reboot is not needed\n# Platform: any with systemd\n";
    const { said } = await rendered({
      "bash/shared.sh": `${ALL}${prose}cat <<EOF\n# Reboot = true\nEOF\n`,
      "ansible/shared.yml": `${ALL}- copy:\n    content: |\n      # reboot: true\n`,
    });
    expect(said).toEqual([]);
  });
});

describe("a header in data stays there, and counts for nothing", () => {
  const LINES = "# platform = generic\n# reboot = perhaps\n# THIS FILE IS GENERATED\n";

  test.each([
    ["bash/shared.sh", `cat >/x <<EOF\n${LINES}EOF\n`],
    ["bash/shared.sh", `cat <<A <<-'B' # it's two\nA\n${LINES}\tB\n`],
    ["bash/shared.sh", `x=$(cat <<"E O F"\n${LINES}E O F\n)\n`],
    ["bash/shared.sh", `echo "\n${LINES}" >/x\n`],
    ["kubernetes/shared.yml", `data: 'one\n${LINES}  two'\n`],
    ["blueprint/shared.toml", `data = """\n${LINES}"""\n`],
    ["puppet/shared.pp", `$x = @(END)\n${LINES}| END\n`],
    ["kickstart/shared.cfg", `%post\ncat <<EOF\n${LINES}EOF\n%end\n`],
  ])("%s: %j", async (file, code) => {
    const { said, fix, text } = await rendered({ [file]: `${ALL}${code}# reboot = true\n` });
    expect({ said, text, attributes: fix.attributes }).toEqual({
      said: [],
      text: code,
      attributes: { reboot: "true" },
    });
  });

  test("in an Ansible block scalar", async () => {
    const tasks = "- copy:\n    content: |\n      # platform = generic\n      key = 1\n";
    const { said, text } = await rendered({ "ansible/shared.yml": ALL + tasks });
    expect(said).toEqual([]);
    expect(text).toContain("# platform = generic");
  });

  test("in an SCE check", async () => {
    const code = "cat <<EOF\n#!/bin/sh\n# platform = generic\n# environment = odd\nEOF";
    const { said, script } = await rendered({
      "sce/shared.sh": `#!/bin/bash\n# check-import = stdout\n${code}\n`,
    });
    expect(said).toEqual([]);
    expect(script).toMatchObject({ script: `#!/bin/bash\n${code}\n`, imports: ["stdout"] });
  });

  test("what only resembles a here-document hides no header", async () => {
    const code = "echo $((1 << 2)) '<<A' <<<B # <<C\n";
    const { fix, text } = await rendered({ "bash/shared.sh": `${ALL}${code}# reboot = true\nA\nB\nC\n2\n` });
    expect([fix.attributes, text]).toEqual([{ reboot: "true" }, `${code}A\nB\nC\n2\n`]);
  });
});

describe("of two headers the last counts", () => {
  test("with a warning if they differ", async () => {
    const { said, fix, text } = await rendered({
      "bash/shared.sh": `${ALL}# reboot = true\n# strategy = patch\ntrue\n# reboot = false\n# strategy = patch\n`,
    });
    expect([fix.attributes, text]).toEqual([{ reboot: "false", strategy: "patch" }, "true\n"]);
    expect(said).toEqual([
      '2:1 warning[fix-header] this "reboot" header has no effect, as a later one replaces it | "true" gives way to "false", from line 5',
    ]);
  });

  test("two lists of products warn only where they disagree about this one", async () => {
    const both = (first, second) =>
      rendered({ "sce/shared.sh": `# platform = ${first}\n# platform = ${second}\ntrue\n` });
    const warned = [expect.stringContaining('1:1 warning[sce-header] this "platform" header has no effect')];
    expect(await both("Acme Linux 9", "Zed OS 2")).toMatchObject({ said: warned, script: undefined });
    expect((await both("Zed OS 2", "multi_platform_all")).said).toEqual(warned);
    expect((await both("Acme Linux 9", "multi_platform_all")).said).toEqual([]);
  });
});
