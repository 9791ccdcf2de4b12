// Refactorings of a rule whose files lie in two layers.
import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { content } from "../../support/cli.ts";
import { makeTree, profile, rule, scratch, writeFiles } from "../../support/tree.ts";

const DIR = "content/guide/net_off";
const read = (root, path) => readFileSync(join(root, path), "utf8");

/** The upper of two layers. The lower has the rule `net_off`, which only the product `old` selects. */
function layered(lower, upper) {
  const base = makeTree({
    "products/old/product.yml": "product: old\nfull_name: Old Linux\n",
    "products/old/profiles/base.profile": profile(["net_off"]),
    [`${DIR}/rule.yml`]: rule(),
    ...lower,
  });
  return writeFiles(scratch(), { "content.yml": `extends: ${base}\n`, ...upper });
}

describe("rule extend", () => {
  const extend = (root) => content(root, ["rule", "extend", "net_off", "-p", "acme"]);

  test("lists what is left in the files of both layers", () => {
    const root = layered(
      {
        [`${DIR}/rule.yml`]: rule("references:\n  nist@old: AC-1\n  cui@old: 3.1.1\n"),
        [`${DIR}/bash/old.sh`]: "# platform = Old Linux\nold\n",
      },
      {
        "products/acme/product.yml": 'reference_uris: {nist: "https://example.org/nist"}\n',
        [`${DIR}/rule.yml`]:
          "references:\n  nist@acme: AC-2\n  hipaa@old: x\n{{% if product == 'old' %}}\n{{% endif %}}\n",
        [`${DIR}/bash/acme.sh`]: "# platform = Acme Linux\nacme\n",
        [`${DIR}/ansible/old.yml`]: "# platform = Old Linux\n",
      },
    );
    const { status, stderr } = extend(root);
    expect(status, stderr).toBe(0);
    expect(stderr).toContain(`note: ${DIR}/rule.yml:4: check that acme takes the right side of`);
    expect(stderr).toContain(`note: ${DIR}/rule.yml:3: "hipaa" has its own value for old`);
    expect(stderr).toContain(`/${DIR}/rule.yml:7: "cui" has its own value for old`);
    expect(stderr).toContain(`note: ${DIR}/ansible: other products have files of their own (old.yml)`);
    // The upper layer gives acme these.
    expect(stderr).not.toMatch(/"nist"|old\.sh/);
  });

  test("widens the upper layer's copy of a scenario, and leaves the one that it hides", () => {
    const scenario = { [`${DIR}/tests/on.fail.sh`]: "# platform = Old Linux\n" };
    const root = layered(scenario, scenario);
    const { status, stderr } = extend(root);
    expect(status, stderr).toBe(0);
    expect(read(root, `${DIR}/tests/on.fail.sh`)).toBe("# platform = Old Linux,Acme Linux\n");
  });

  test.each(["hidden: true\n", ""])("leaves a lower layer's profile `default` as it is (%j)", (more) => {
    const root = layered({ "products/acme/profiles/default.profile": profile(["foo"], more) }, {});
    const { status, stderr } = extend(root);
    expect(status, stderr).toBe(0);
    expect(existsSync(join(root, "products/acme/profiles/default.profile"))).toBe(false);
    expect(read(root, "products/acme/profiles/default_2.profile")).toMatch(/hidden: true[^]*- net_off/);
  });

  test("advises to extend a lower layer's profile, since an override would replace its selections", () => {
    const { status, stderr } = content(layered({}, {}), [
      "rule",
      "extend",
      "net_off",
      "-p",
      "acme",
      "--profile",
      "base",
    ]);
    expect([status, stderr]).toEqual([1, expect.stringContaining('add a profile with "extends: base"')]);
  });

  test("puts no CCE into an override that another rule shares through a link", () => {
    const root = layered(
      {},
      {
        "content/references/cce-acme-avail.txt": "CCE-80901-2\n",
        [`${DIR}/rule.yml`]: "severity: high\n",
        "content/guide/foo/README": "",
      },
    );
    symlinkSync("../net_off/rule.yml", join(root, "content/guide/foo/rule.yml"));
    const { status, stderr } = extend(root);
    expect([status, stderr]).toEqual([1, expect.stringContaining('this file also defines the rule "foo"')]);
    expect(read(root, `${DIR}/rule.yml`)).toBe("severity: high\n");
  });
});

describe("rule split, of a variant with files in both layers", () => {
  const platform = (name) => ({
    [`content/applicability/${name}.yml`]: `name: cpe:/a:${name}\ntitle: ${name}\ncheck_id: ${name}\n`,
  });
  const split = (upperFile) => {
    const root = layered(
      { ...platform("fast"), ...platform("big"), [`${DIR}/variants/a/bash/shared.sh`]: "lower\n" },
      {
        [`${DIR}/rule.yml`]: "variants:\n  - id: a\n    platform: fast\n",
        [`${DIR}/variants/a/${upperFile}`]: "upper\n",
      },
    );
    return { root, ...content(root, ["rule", "split", "net_off", "--at", "big", "--names", "a,b"]) };
  };

  test("gives the new half all of them", () => {
    const { root, status, stderr } = split("ansible/shared.yml");
    expect(status, stderr).toBe(0);
    expect(read(root, `${DIR}/variants/b/bash/shared.sh`)).toBe("lower\n");
    expect(read(root, `${DIR}/variants/b/ansible/shared.yml`)).toBe("upper\n");
  });

  test("refuses if both have files of one language", () => {
    const { status, stderr } = split("bash/acme.sh");
    expect([status, stderr]).toEqual([
      1,
      expect.stringContaining('"a" has files in bash/ in several layers'),
    ]);
  });
});
