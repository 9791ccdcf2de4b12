import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { content } from "../support/cli.ts";
import { makeRepository } from "../support/git.ts";
import { describeWith } from "../support/tools.ts";
import { makeTree, profile, rule, scratch } from "../support/tree.ts";

const SETTINGS = `
  version: 1.0.0
  compilePipeline: { enabled: true }
  targets:
    - { id: web, product: acme, enableCompilePipeline: true, catalog: { url: catalog.git, project: ops/catalog } }
  `;

/** In upstream's layout, reading any product runs the tree's Python, which here leaves a mark. */
function run(line) {
  const mark = join(scratch(), "ran");
  const { root, git, commit } = makeRepository();
  commit("Start", {
    "content.yml": SETTINGS,
    "migrations.yml": "migrations: [{ version: 1.0.0, kind: rule, from: old, to: foo }]\n",
    "ssg/constants.py": `open(${JSON.stringify(mark)}, "w").close()\n`,
    "products/acme/product.yml": "product: acme\nfull_name: Acme Linux\n",
    "products/acme/profiles/base.profile": profile(["foo"]),
    "linux_os/guide/foo/rule.yml": rule(),
    "components/ssh.yml": "name: ssh\nrules: [foo]\n",
    ".gitignore": "catalog.git\n",
  });
  git("init", "--quiet", "--bare", "catalog.git");
  return { ...content(root, line.split(" ")), root, ran: existsSync(mark) };
}

describeWith(["git", "python3"], "--no-python", () => {
  test("is all that keeps the tree's Python from running", () => {
    expect(run("rule show foo")).toMatchObject({ status: 0, ran: true });
  });

  test.each([
    "build -p acme",
    "build --target web",
    "changes impact ssh --from 1 --to 2 -p acme",
    "changes report",
    "compat HEAD",
    "component show ssh",
    "export kubernetes -p acme --profile base --enforce espejote",
    "lint",
    "lint --fix",
    "migrate",
    "pipeline publish web",
    "pipeline review web",
    "product show acme",
    "rule extend foo -p acme",
    "rule new bar",
    "rule rename foo bar",
    "rule show foo",
    "rule split",
    "rule split foo --at package[ssh]>=9",
    "rule split foo --at package[ssh]>=9 --copy",
    "test -p acme",
  ])("stops %s", (line) => {
    const { status, ran, stdout, stderr } = run(`${line} --no-python`);
    expect({ status, ran }).toEqual({ status: 1, ran: false });
    expect(stdout + stderr).toContain("--no-python forbids it");
  });

  test.each([
    "changes index",
    "changes query ssh",
    "changes record ssh --version 9 --kind config-moved --summary Moved. --rule foo",
    "component list",
    "init site --extends .",
    "schema write",
  ])("is no hindrance to %s", (line) => {
    expect(run(`--no-python ${line}`)).toMatchObject({ status: 0, ran: false });
  });

  test.each(["rule rename foo bar", "rule split foo --at machine --copy"])(
    "stops %s, which cannot tell whether a template's hook uses the id",
    (line) => {
      const root = makeTree({
        "content/applicability/machine.yml": "name: cpe:/a:machine\ntitle: A machine\ncheck_id: is_machine\n",
        "content/guide/foo/rule.yml": rule("template: { name: marker }\n"),
        "content/templates/marker/template.yml": "supported_languages: [bash]\n",
        "content/templates/marker/bash.template": "# platform = Acme Linux\ntouch {{{ PATH }}}\n",
        "content/templates/marker/template.py":
          'def preprocess(data, lang):\n    return {"path": "/etc/" + data["_rule_id"]}\n',
      });
      expect(content(root, line.split(" ")).stderr).toContain("depends on the rule's id");
      expect(content(root, ["--no-python", ...line.split(" ")])).toMatchObject({
        status: 1,
        stderr: expect.stringContaining("--no-python forbids it"),
      });
    },
  );

  test("goes into the jobs of a pipeline", () => {
    const { root } = run("pipeline generate --no-python");
    expect(readFileSync(join(root, ".gitlab-ci.yml"), "utf8")).toContain("--no-python pipeline publish web");
  });
});
