import { beforeAll, expect, test } from "vitest";
import { DEBIAN_TOOLS, prepareDebian, runInDebian } from "../../support/debian-root.ts";
import { buildStream } from "../../support/stream.ts";
import { describeWith } from "../../support/tools.ts";
import { profile, rule } from "../../support/tree.ts";

const EXTGLOB = "shopt -s extglob\ncase ab in +(a|b)) echo extglob ;; esac";

/** Each fix, and what it prints. */
const FIXES = [
  ["echo exit; exit 3", "exit"],
  ["exec echo exec", "exec"],
  ["exec >/dev/null 2>&1", ""],
  ["set -eu; trap 'echo trap' EXIT; false", "trap"],
  ["cat >/dev/null; echo stdin", "stdin"],
  ["# Only a comment", ""],
  ["echo() { :; }; PATH=; cd /tmp", ""],
  [EXTGLOB, "extglob"],
  ["shopt -s expand_aliases\nalias say=echo\nsay alias", "alias"],
  ["shopt -q extglob || pwd", "/"],
];

describeWith([...DEBIAN_TOOLS], "a profile's script", () => {
  beforeAll(prepareDebian);

  test.each([
    ["bash", "bash", ""],
    ["bash", "bash", "platform: always\n"],
    ["hummingbird", "hummingbird_scripts", ""],
  ])("in %s (%s, %j) runs every fix, also through a pipe", async (language, folder, platform) => {
    const ids = FIXES.map((_, index) => `rule_${index}`);
    const { read, messages } = await buildStream({
      "products/acme/product.yml": `product: acme\nfull_name: Acme Linux\nfix_languages: [${language}]\n`,
      "products/acme/profiles/base.profile": profile(ids),
      "content/applicability/always.yml":
        "name: cpe:/a:always\ncheck_id: present\nbash_conditional: 'true'\n",
      ...Object.fromEntries(
        ids.flatMap((id, index) => [
          [`content/guide/${id}/rule.yml`, rule(platform)],
          [
            `content/guide/${id}/${language}/shared.sh`,
            `# platform = multi_platform_all\n${FIXES[index][0]}\n`,
          ],
        ]),
      ),
    });
    expect(messages).toBe("");
    const { stdout, stderr } = await runInDebian(
      "bash -n /fix.sh && bash /fix.sh / && cat /fix.sh | bash -s /",
      {
        "/fix.sh": read(`${folder}/acme-script-base.sh`),
      },
    );
    const printed = FIXES.flatMap(([, output]) => output || []);
    expect(stdout.trim().split("\n"), stderr).toEqual([...printed, ...printed]);
  });

  test("leaves a fix that turns on extglob as it is in the stream, unless it has a guard", async () => {
    const { fix } = await buildStream({
      "content/guide/foo/bash/shared.sh": `# platform = multi_platform_all\n${EXTGLOB}\n`,
    });
    expect(fix("sh").text).toBe(`${EXTGLOB}\n`);
  });
});
