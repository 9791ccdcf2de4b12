import { expect, test } from "vitest";
import { DEBIAN_TOOLS, runInDebian } from "../../support/debian-root.ts";
import { describeWith } from "../../support/tools.ts";
import { buildTree, makeTree, profile, rule } from "../../support/tree.ts";

const COMMANDS = {
  a_refuses: "echo No way >&2; exit 1",
  b_works: "touch /b",
  c_installs: "true apt-get install c",
};
const WARNING = "warnings:\n  - lockout: Keep <tt>another</tt> way in.\n";

async function build(properties) {
  const files = Object.entries(COMMANDS).flatMap(([id, command]) => [
    [`content/guide/${id}/rule.yml`, rule(id === "c_installs" ? "" : WARNING)],
    [`content/guide/${id}/bash/shared.sh`, `# platform = multi_platform_all\n${command}\n`],
    [
      `content/guide/${id}/ansible/shared.yml`,
      `# platform = multi_platform_all\n- {name: Run, shell: '${command}'}\n`,
    ],
  ]);
  const root = makeTree({
    ...Object.fromEntries(files),
    "products/acme/product.yml": `product: acme\nfull_name: Acme Linux\n${properties}`,
    "products/acme/profiles/base.profile": profile(Object.keys(COMMANDS)),
  });
  const { read, messages } = await buildTree(root, { with: ["roles"] });
  expect(messages).toBe("");
  return { read, script: read("bash/acme-script-base.sh"), playbook: read("ansible/acme-playbook-base.yml") };
}

test("headers repeat the warnings of a lock-out, and only independent fixes change the rest", async () => {
  const { read, script, playbook } = await build("");
  for (const text of [script, playbook]) {
    expect(text).toMatch(/# WARNING: .*\n#\n# a_refuses:\n# b_works:\n# {3}Keep another way in\.\n/);
    expect(text).not.toContain("failed_fixes");
  }
  expect(read()).toMatch(/warning [^>]*category="functionality"/);
});

describeWith([...DEBIAN_TOOLS], "with independent fixes", () => {
  test("a failure stops no other fix, and is reported at the end", async () => {
    const { read, script, playbook } = await build("independent_fixes: true\n");
    const play = "ansible-playbook -i localhost, -c local -e ansible_python_interpreter=/usr/bin/python3";
    const { stdout } = await runInDebian(
      `for run in 'bash /fix.sh' '${play} /fix.yml --tags a_refuses,b_works' '${play} /role.yml'; do
         $run 2>&1 | cat; echo "status \${PIPESTATUS[0]}"; rm -v /b; echo ---
       done`,
      {
        "/fix.sh": script,
        "/fix.yml": playbook,
        "/role.yml": "[{hosts: all, gather_facts: false, roles: [own]}]",
        "/roles/own/tasks/main.yml": read("ansible_roles/acme_base/tasks/main.yml"),
        "/roles/own/defaults/main.yml": read("ansible_roles/acme_base/defaults/main.yml"),
      },
    );
    const [bash, ansible, role] = stdout.split("---\n");
    expect(bash).toMatch(/^Remediating rule 1\/3: \S+c_installs\n/);
    expect(bash).toContain(
      "Of 3 fixes, these failed, and all others have run:\n  a_refuses\nstatus 1\nremoved '/b'",
    );
    for (const log of [ansible, role])
      expect(log).toMatch(/Sum up the fixes[^]*"a_refuses: No way"[^]*status 2\nremoved '\/b'/);
  });
});
