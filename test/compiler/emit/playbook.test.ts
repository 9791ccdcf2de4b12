import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { parse } from "yaml";
import { DROP_INS, SCAN, useStarter } from "../../starter/fixture.ts";
import { DEBIAN_TOOLS, prepareDebian, runInDebian } from "../../support/debian-root.ts";
import { describeWith } from "../../support/tools.ts";
import { buildTree, makeTree, profile, rule } from "../../support/tree.ts";

const output = useStarter(["debian12", "rhel9"]);
const PLAYBOOK = "ansible/acme-playbook-base.yml";
const BASE = "products/acme/profiles/base.profile";

/** Builds a rule for each list of tasks. */
function buildFixes(fixes, files = {}) {
  const rules = fixes.flatMap((tasks, index) => [
    [`content/guide/r${index}/rule.yml`, rule()],
    [
      `content/guide/r${index}/ansible/shared.yml`,
      `# platform = multi_platform_all\n${tasks.map((task) => `- ${task}\n`).join("")}`,
    ],
  ]);
  const selections = fixes.map((_, index) => `r${index}`);
  return buildTree(makeTree({ ...Object.fromEntries(rules), [BASE]: profile(selections), ...files }));
}

async function order(...fixes) {
  const built = await buildFixes(fixes);
  expect(built.messages).toBe("");
  const [{ tasks }] = parse(built.read(PLAYBOOK));
  return tasks.map(({ name }) => name.replace(/^Gather the (\w+) facts$/, "($1)")).join(" ");
}

const has = (name) => `, when: '"${name}" in ansible_facts.packages'`;
const install = (name, more = "") => `{name: +${name}, package: {name: ${name}}${more}}`;
const remove = (name, more = "") => `{name: -${name}, package: {name: ${name}, state: absent}${more}}`;
const work = (name, more = "") => `{name: ${name}, command: 'true'${more}}`;
const SERVICE = "{name: start, tags: [special_service_block], block: [{systemd: {name: a}}]}";
const SERVICE_FACTS = "{name: own, service_facts: null}";

describe("the order of tasks", () => {
  test("is packages, services, the rest, with facts gathered when they are outdated", async () => {
    expect(
      await order(
        [work("a", has("x"))],
        [SERVICE_FACTS, work("b", has("x"))],
        [SERVICE],
        [install("x", has("kernel")), work("c")],
        [install("y", has("kernel"))],
      ),
    ).toBe("(package) +x +y start (package) a (service) b c");
  });

  test("a package task waits for the package that its condition names", async () => {
    expect(await order([install("plugin", has("x"))], [install("x")])).toBe("+x (package) +plugin");
  });

  test("package tasks that ask about each other keep their order", async () => {
    expect(await order([remove("x", has("y"))], [remove("y", has("x"))])).toBe("(package) -x (package) -y");
  });

  test("a package task never overtakes a task of its own fix, and facts are refreshed after it", async () => {
    const probed = [work("probe", ", register: found"), install("x", ", when: found.rc == 0")];
    expect(await order([work("a", has("x"))], probed, [work("b", has("x"))])).toBe(
      "(package) a probe +x (package) b",
    );
  });

  test("a package task stays with the tasks that read its result", async () => {
    const fix = [install("x", ", register: result"), work("b", ", when: result is changed")];
    expect(await order([work("a", ", register: result")], fix)).toBe("a +x b");
  });

  test("a removal stays with the tasks that its package guards", async () => {
    expect(await order([remove("x", has("x")), work("clean", has("x"))])).toBe("(package) -x clean");
  });

  test("a fix keeps a gathering that follows its own work or is registered", async () => {
    const registered = "{name: kept, service_facts: null, register: all}";
    expect(await order([work("a"), SERVICE_FACTS], [registered, work("b")])).toBe("a own kept b");
  });
});

const valueOf = (value) =>
  `title: V\ndescription: V.\ntype: string\noptions:\n  default: ${JSON.stringify(value)}\n`;

test("each profile has its own values", async () => {
  const built = await buildFixes([["(xccdf-var v)", work("a")]], {
    "content/guide/v.var": `${valueOf("0644")}  other: "no"\n`,
    "products/acme/profiles/other.profile": profile(["r0", "v=other"]),
  });
  const play = (path) => parse(built.read(path), { version: "1.1" })[0];
  expect(play(PLAYBOOK)).toMatchObject({ hosts: "all", vars: { v: "0644" }, tasks: [{ name: "a" }] });
  expect(play("ansible/acme-playbook-other.yml").vars).toEqual({ v: "no" });
});

test("a fix that overwrites a variable does not change it for the next", async () => {
  const built = await buildFixes(
    [
      ["(xccdf-var v)", "set_fact: {v: mine}"],
      ["(xccdf-var v)", "command: echo {{ v }}"],
    ],
    { "content/guide/v.var": valueOf("ours") },
  );
  expect(parse(built.read(PLAYBOOK))[0].tasks).toMatchObject([
    { set_fact: { v: "mine" } },
    { "ansible.builtin.set_fact": { v: "ours" } },
    { command: "echo {{ v }}" },
  ]);
});

test("a value that would become part of an expression is refused", async () => {
  const { messages } = await buildFixes([[work("a", `, when: "x == '(ansible-populate v)'"`)]], {
    "content/guide/v.var": valueOf("' or '"),
  });
  expect(messages).toContain(
    `error[ansible-value]: the Ansible fix of "r0" puts "v" where its value "' or '" would be read as code`,
  );
});

describeWith(["ansible"], "ansible-playbook --syntax-check", () => {
  const check = (path) =>
    spawnSync("ansible-playbook", ["--syntax-check", "-i", "localhost,", path], {
      encoding: "utf8",
      env: { ...process.env, LC_ALL: "C.UTF-8" },
    });

  test.each(["debian12", "rhel9"])("accepts the starter playbook for %s", (product) => {
    expect(check(output(`ansible/${product}-playbook-baseline.yml`))).toMatchObject({ status: 0 });
  });

  test("accepts a profile without fixes, whose title has a line break of YAML's", async () => {
    const { out } = await buildTree(
      makeTree({ [BASE]: profile(["foo"]).replace("A profile", '"a\\x85b: ["') }),
    );
    expect(check(`${out}/${PLAYBOOK}`)).toMatchObject({ status: 0 });
  });
});

describeWith([...DEBIAN_TOOLS], "on Debian", () => {
  beforeAll(prepareDebian);
  const PLAY = "ansible-playbook -i localhost, -c local /fix.yml >&2";

  test("the starter playbook fixes what the scanner finds", async () => {
    const { stdout, stderr } = await runInDebian(`${SCAN}scan; echo ---; ${PLAY} && scan`, {
      "/ds.xml": readFileSync(output("ssg-debian12-ds.xml"), "utf8"),
      "/fix.yml": readFileSync(output("ansible/debian12-playbook-openssh.yml"), "utf8"),
      [`${DROP_INS}/50-wrong.conf`]: "PermitRootLogin yes\nMaxAuthTries 10\n",
    });
    const [before, after] = stdout.split("---\n");
    expect(before).toContain("sshd_disable_root_login:fail");
    expect(after, stderr).toBe(before.replaceAll(":fail", ":pass"));
  });

  test("values arrive as they were written", async () => {
    const values = [
      "{{ 6 * 7 }}",
      "{% if 1 %}a{% endif %}{# b #}",
      `a: "b" # 'c' \\1\n- d`,
      "[1,2]",
      "010",
      "yes",
      "",
    ];
    const tasks = [
      ...values.map((_, index) => `(xccdf-var v${index})`),
      ...values.map(
        (_, index) => `copy: {dest: /out${index}, content: "<{{ v${index} }}|(ansible-populate v${index})>"}`,
      ),
    ];
    const files = values.map((value, index) => [
      `content/guide/v${index}.var`,
      valueOf(value).replace(/\{(?=[{%#])/g, "\\x7b"),
    ]);
    const built = await buildFixes([tasks], Object.fromEntries(files));
    const { stdout, stderr } = await runInDebian(`${PLAY}; cat /out?`, { "/fix.yml": built.read(PLAYBOOK) });
    expect(stdout, stderr).toBe(values.map((value) => `<${value}|${value}>`).join(""));
  });

  test("a Hummingbird script needs a root, and one fix cannot end it", async () => {
    const fix = (body) => `# platform = multi_platform_all\n${body}\n`;
    const built = await buildFixes([[work("a")], [work("b")]], {
      "products/acme/product.yml": "product: acme\nfull_name: Acme Linux\nfix_languages: [hummingbird]\n",
      "content/guide/r0/hummingbird/shared.sh": fix("exit"),
      "content/guide/r1/hummingbird/shared.sh": fix('touch "$NEWROOT/fixed"'),
    });
    expect(built.products[0].files).not.toContain(PLAYBOOK);
    const { stdout } = await runInDebian(
      "bash /fix.sh; echo $?; mkdir /image; bash /fix.sh /image; ls /fixed /image/*",
      {
        "/fix.sh": built.read("hummingbird_scripts/acme-script-base.sh"),
      },
    );
    expect(stdout).toBe("1\n/image/fixed\n");
  });
});
