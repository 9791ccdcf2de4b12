import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { buildStream, errorsOf, variable } from "../../support/stream.ts";
import { dedent, rule } from "../../support/tree.ts";

const FOO = "content/guide/foo";
const fix = (body, platform = "multi_platform_all") => `# platform = ${platform}\n${dedent(body)}`;

describe("the choice of a fix", () => {
  const templated = {
    "content/templates/say/template.yml": "supported_languages: [bash]\n",
    "content/templates/say/bash.template": fix("echo {{{ WORD }}}\n"),
    [`${FOO}/rule.yml`]: rule("template: {name: say, vars: {word: other, word@acme: template}}\n"),
  };

  test.each([
    [["shared", "ac", "acme", "acme2"], "acme"],
    [["shared", "ac"], "ac"],
    [["shared", "other"], "shared"],
    [["other"], "template"],
  ])("among %j and a template is %s", async (stems, chosen) => {
    const own = stems.map((stem) => [`${FOO}/bash/${stem}.sh`, fix(`echo ${stem}\n`)]);
    const { texts } = await buildStream({ ...templated, ...Object.fromEntries(own) });
    expect(texts("fix")).toEqual([`echo ${chosen}\n`]);
  });

  test.each([
    ["Acme Linux", 1],
    ["Other OS, multi_platform_acme", 1],
    ["Acme Linux 2", 0],
    ["multi_platform_other", 0],
  ])("with the header platform = %s leaves %i, and never the template's", async (platform, count) => {
    const { texts } = await buildStream({ ...templated, [`${FOO}/bash/shared.sh`]: fix("own\n", platform) });
    expect(texts("fix")).toEqual(Array(count).fill("own\n"));
  });

  test("respects a backend that the rule turns off", async () => {
    const off = rule("template: {name: say, vars: {word: x}, backends: {bash: 'off'}}\n");
    expect((await buildStream({ ...templated, [`${FOO}/rule.yml`]: off })).texts("fix")).toEqual([]);
  });
});

test("headers become attributes", async () => {
  const headers = "# reboot = true\n# strategy = restrict\n# complexity = low\n# disruption = high\n";
  const built = await buildStream({ [`${FOO}/bash/shared.sh`]: fix(`${headers}# why\nbody`) });
  expect(built.fix("sh")).toMatchObject({
    text: "# why\nbody\n",
    attributes: { reboot: "true", strategy: "restrict", complexity: "low", disruption: "high" },
  });
});

test("a guard leaves a here-document as it is", async () => {
  const body = "cat <<END\n  text\nEND";
  const built = await buildStream({
    "content/applicability/here.yml":
      "name: cpe:/a:here\ncheck_id: present\nbash_conditional: test -d /here\n",
    [`${FOO}/rule.yml`]: rule("platform: here\n"),
    [`${FOO}/bash/shared.sh`]: fix(body),
  });
  expect(built.fix("sh").text).toContain(`if test -d /here; then\n\n${body}\n\nelse\n`);
});

test.each([
  ["bash/shared.sh", "true\n", "1:1 error[fix-header]: this fix does not say which products it is for"],
  ["bash/shared.sh", fix("# reboot = maybe\n"), '2:1 error[fix-header]: reboot cannot be "maybe"'],
  ["bash/shared.sh", fix("echo \x1b\n"), "2:6 error[xml]: the character U+001B cannot be written in XML"],
  [
    "bash/shared.sh",
    fix("x=(bash-populate var_no)\n"),
    '2:18 error[unknown-variable]: no variable "var_no", which the bash fix of "foo" reads',
  ],
  ["ansible/shared.yml", fix("name: x\n"), "2:1 error[yaml]: an Ansible fix must be a list of tasks"],
])("mistake %# in %s", async (file, source, message) => {
  expect(await errorsOf({ [`${FOO}/${file}`]: source })).toEqual([`${FOO}/${file}:${message}`]);
});

describe("Ansible", () => {
  const tasksOf = async (more, body) => {
    const built = await buildStream({
      "products/acme/product.yml":
        "product: acme\nfull_name: Acme Linux\nreference_uris: {nist: 'urn:nist'}\n",
      "content/applicability/ssh.yml": `name: cpe:/a:ssh\ncheck_id: present\nansible_conditional: '"ssh" in ansible_facts.packages'\n`,
      "content/guide/var_tries.var": variable(),
      [`${FOO}/rule.yml`]: rule(more),
      [`${FOO}/ansible/shared.yml`]: fix(body),
    });
    return parse(built.fix("ansible").text);
  };

  test("tasks are tagged with the rule, its references and the fix's ratings", async () => {
    const [task] = await tasksOf(
      "identifiers: {cce: CCE-80901-2}\nreferences: {nist: 'AC-6,CM-7'}\n",
      "# reboot = false\n# strategy = restrict\n- {name: x, ping: {}, tags: own}\n",
    );
    expect(task.tags).toEqual([
      "CCE-80901-2",
      "NIST-800-53-AC-6",
      "NIST-800-53-CM-7",
      "foo",
      "low_severity",
      "no_reboot_needed",
      "own",
      "restrict_strategy",
    ]);
    expect(task).not.toHaveProperty("when");
  });

  test("the platform comes before a task's own condition, and its package facts before all", async () => {
    const tasks = await tasksOf(
      "platform: ssh\n",
      "- {name: x, ping: {}}\n- {name: y, ping: {}, when: a or b}\n",
    );
    const installed = '"ssh" in ansible_facts.packages';
    expect(tasks[0].package_facts).toEqual({ manager: "auto" });
    expect(tasks.map(({ when }) => when)).toEqual([undefined, installed, [installed, "a or b"]]);
  });

  test("package facts that the fix gathers are not gathered twice, nor made to depend on themselves", async () => {
    const tasks = await tasksOf(
      "platform: ssh\n",
      "- {name: own, package_facts: {}}\n- {name: x, ping: {}}\n",
    );
    expect(tasks.map(({ name, when }) => [name, Boolean(when)])).toEqual([
      ["own", false],
      ["x", true],
    ]);
  });

  test("a variable becomes a fact", async () => {
    const [task] = await tasksOf("", "- (xccdf-var var_tries)\n- {name: x, ping: {}}\n");
    expect(task).toEqual({
      name: "XCCDF Value var_tries",
      set_fact: { var_tries: "«var_tries»" },
      tags: ["always"],
    });
  });
});
