import { beforeAll, expect, test } from "vitest";
import { copyStarter } from "../../starter/fixture.ts";
import { DEBIAN_TOOLS, prepareDebian, PRETEND_DPKG, runInDebian } from "../../support/debian-root.ts";
import { describeWith } from "../../support/tools.ts";
import { buildTree, profile, rule, scratch, writeFiles } from "../../support/tree.ts";

const record = (id, version, upgrade) =>
  `  - {id: ${id}, version: "${version}", kind: config-moved, summary: Moved., upgrade: ${JSON.stringify(upgrade)}}\n`;

function build(records, packageName = "openssh-server") {
  const root = writeFiles(copyStarter(scratch()), {
    "content/components/site.yml": `name: site\npackages: [${packageName}]\nrules: [foo]\nchangelog:\n${records.join("")}`,
    "content/guide/foo/rule.yml": rule(),
    "content/guide/foo/bash/shared.sh": "# platform = multi_platform_all\necho fix >>/log\n",
    "content/guide/foo/ansible/shared.yml":
      "# platform = multi_platform_all\n- ansible.builtin.shell: echo fix >>/log\n",
    "products/debian12/profiles/site.profile": profile(["foo"]),
  });
  return buildTree(root, { products: ["debian12"] });
}

test("a step that cannot tell the version is refused", async () => {
  const { ok, messages } = await build([record("a", "2", "true")], "unheard-of");
  expect(ok).toBe(false);
  expect(messages).toMatch(
    /^content\/components\/site.yml:5:\d+ error\[upgrade\]: .* no platform knows a package of "site"/,
  );
});

describeWith([...DEBIAN_TOOLS], "upgrade steps", () => {
  beforeAll(prepareDebian);

  test("run before the fixes, oldest first, from their version on", async () => {
    const { messages, read } = await build([
      record("later", "8.10", {
        bash: "echo later >>/log",
        ansible: "- ansible.builtin.shell: echo later >>/log",
      }),
      record("earlier", "8.7", "# It's not Jinja: {{ x }} ${#x}\ncat >>/log <<EOF\nearlier\nEOF\nexit 0"),
    ]);
    expect(messages).toBe("");
    expect(read("bash/debian12-script-openssh.sh")).not.toContain("Upgrade step");
    expect(read("ansible/debian12-playbook-openssh.yml")).not.toContain("Upgrade step");

    const { stdout, stderr } = await runInDebian(
      `${PRETEND_DPKG}
      for version in "" 1:8.6p1-1 1:8.7p1-1 1:8.10p1-1; do
        pretend openssh-server "$version"
        bash /fix.sh; echo / >>/log
        [ -z "$version" ] || ANSIBLE_GATHERING=explicit ansible-playbook -i localhost, -c local /fix.yml >&2
        xargs </log; rm /log
      done`,
      {
        "/fix.sh": read("bash/debian12-script-site.sh"),
        "/fix.yml": read("ansible/debian12-playbook-site.yml"),
      },
    );
    expect(stdout.trim().split("\n"), stderr).toEqual([
      "fix /",
      "fix / fix",
      "earlier fix / earlier fix",
      "earlier later fix / earlier later fix",
    ]);
  });
});
