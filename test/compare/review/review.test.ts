import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { reviewTree } from "../../../src/compare/review/review.ts";
import { content } from "../../support/cli.ts";
import { makeRepository } from "../../support/git.ts";
import { fileCheck, variable } from "../../support/stream.ts";
import { describeWith } from "../../support/tools.ts";
import { profile, rule, scratch, writeFiles } from "../../support/tree.ts";

const fix = (body, platform = "multi_platform_all") => `# platform = ${platform}\n${body}\n`;
const TASK = "- name: Do\n  ansible.builtin.command: do";
const macros = (inner = "echo", unused = "x") =>
  `{{% macro unused() %}}${unused}{{% endmacro %}}\n{{% macro inner() %}}${inner}{{% endmacro %}}\n` +
  "{{% macro say() %}}{{{ inner() }}} it{{% endmacro %}}\n";
const policy = (rules) =>
  `id: p\ntitle: P\nreference_type: nist\ncontrols:\n  - id: AC-1\n    rules: [${rules}]\n`;

const FILES = {
  "content.yml": "version: 1.0.0\n",
  "README.md": "About.\n",
  "products/acme/product.yml": "product: acme\nfull_name: Acme Linux\nshell: sh\n",
  "products/acme/profiles/base.profile": profile(["foo", "p:all"]),
  "products/acme/profiles/small.profile": profile(["foo"]),
  "products/zeta/product.yml": "product: zeta\nfull_name: Zeta Linux\nshell: sh\n",
  "products/zeta/profiles/base.profile": profile(["foo", "bar"]),
  "controls/p.yml": policy("bar"),
  "content/macros/all.jinja": macros(),
  "content/guide/var_x.var": variable(),
  "content/guide/foo/rule.yml": rule(),
  "content/guide/foo/oval/shared.xml": fileCheck("foo", "/foo"),
  "content/guide/foo/bash/shared.sh": fix("echo foo"),
  "content/guide/foo/ansible/shared.yml": fix(TASK),
  "content/guide/foo/tests/says.pass.sh": "# platform = Acme Linux\n{{{ say() }}}\n",
  "content/guide/bar/rule.yml": rule(),
  "content/guide/bar/bash/shared.sh": fix("{{{ say() }}} {{{ shell }}}"),
};

/** A repository on a new branch, with these edits not committed. */
function branch(edits = {}, files = {}) {
  const repository = makeRepository();
  const base = repository.commit("Start", { ...FILES, ...files });
  repository.git("switch", "--quiet", "--create", "topic");
  writeFiles(repository.root, edits);
  const progress = [];
  const review = (options) => {
    progress.length = 0;
    const { root } = repository;
    return reviewTree({
      root,
      out: join(root, "out"),
      onProgress: (line) => progress.push(line),
      ...options,
    });
  };
  return { ...repository, base, review, progress };
}

const summaryOf = ({ products }) =>
  products.flatMap(({ id, rules }) => rules.map((each) => `${id} ${each.id} ${each.state} ${each.fields}`));
const causesOf = ({ products }, kind = "rules") => products[0][kind].flatMap(({ causes }) => causes);

describeWith(["git"], "a review", () => {
  test("opens with a fix that another product has lost, and fails until that is accepted", () => {
    const { root, base } = branch({
      "content/guide/foo/ansible/shared.yml": fix(TASK, "Zeta Linux"),
      "products/zeta/notes.txt": "Ours now.",
    });
    const { status, stdout } = content(root, ["review"]);
    expect(status).toBe(1);
    expect(stdout.split("\n").slice(0, 5).join("\n")).toMatch(/the ansible fix of foo is gone/);

    writeFiles(root, {
      "accepted-breaks.yml": "accepted: [{check: fix-removed, subject: foo, reason: Unused.}]",
    });
    const run = content(root, ["review", "--format", "json"]);
    expect(run.status).toBe(0);
    expect(JSON.parse(run.stdout)).toMatchObject({
      base,
      head: "working tree",
      compared: ["acme", "zeta"],
      products: [
        {
          id: "acme",
          touched: false,
          rules: [{ id: "foo", state: "changed", fields: ["ansible"], profiles: ["base", "small"] }],
          profiles: [],
          variables: [],
        },
      ],
      breaks: [{ check: "fix-removed", subject: "foo", products: ["acme"], accepted: "Unused." }],
      tests: [{ rule: "foo", products: ["acme"], reasons: ["fix"] }],
    });
  });

  test("leaves the checkout and git's index as they are", async () => {
    const { root, git, review } = branch({ "content/guide/foo/bash/shared.sh": fix("echo new") });
    const status = git("status", "--porcelain");
    writeFiles(root, { "README.md": FILES["README.md"] });
    const index = readFileSync(join(root, ".git/index"));
    expect((await review()).edits.map(({ file }) => file)).toEqual(["content/guide/foo/bash/shared.sh"]);
    expect(readFileSync(join(root, ".git/index"))).toEqual(index);
    expect(git("status", "--porcelain")).toBe(status);
  });

  test("names the edited macro that a rule calls through another, and the scenarios that call it", async () => {
    const result = await branch({
      "content/macros/all.jinja": macros("printf", "y"),
      "README.md": "New.",
    }).review();
    expect(summaryOf(result)).toEqual(["acme bar changed bash", "zeta bar changed bash"]);
    expect(causesOf(result)).toEqual([{ file: "content/macros/all.jinja", line: 2, names: ["inner"] }]);
    expect(result.tests).toEqual([
      { rule: "bar", products: ["acme", "zeta"], reasons: ["fix"] },
      { rule: "foo", products: ["acme"], reasons: ["scenarios"] },
    ]);
    expect(result.edits.map(({ file, effective }) => [file, effective])).toEqual([
      ["README.md", false],
      ["content/macros/all.jinja", true],
    ]);
  });

  test("names an edited property", async () => {
    const file = "products/acme/product.yml";
    const result = await branch({ [file]: FILES[file].replace("shell: sh", "shell: ksh") }).review();
    expect(result.products).toMatchObject([{ id: "acme", touched: true }]);
    expect(causesOf(result)).toEqual([{ file, line: 3, names: ["shell"] }]);
  });

  test("traces a lost rule and a new reference to their control", async () => {
    const result = await branch({ "controls/p.yml": policy("foo") }).review({ products: ["acme"] });
    const [{ rules, profiles }] = result.products;
    const causes = [{ file: "controls/p.yml", line: 6 }];
    expect(rules).toMatchObject([
      { id: "bar", state: "removed", profiles: ["base"], causes },
      { id: "foo", state: "changed", fields: expect.arrayContaining(["references"]), causes },
    ]);
    expect(profiles).toMatchObject([{ id: "base", added: [], removed: ["bar"], causes }]);
    expect(result.tests).toEqual([]);
    expect(result.breaks.map(({ check }) => check)).toEqual(["rule-removed"]);
    expect(result.losses.map(({ message }) => message)).toEqual([
      'the profile "base" no longer runs 1 rule: bar',
    ]);
  });

  test("builds nothing again for an edit within a rule, a scenario or a file that nothing reads", async () => {
    const { root, review, progress } = branch();
    expect(await review()).toMatchObject({ ok: true, products: [], tests: [], edits: [] });
    expect(progress).toContain("[2/2] zeta");
    writeFiles(root, {
      "content/guide/foo/oval/shared.xml": fileCheck("foo", "/other"),
      "content/guide/foo/tests/says.pass.sh": "# platform = Acme Linux\ntrue\n",
      "content/guide/foo/tests/new.pass.sh": "true\n",
      "review.md": "New.",
    });
    const warm = await review();
    expect(progress).toEqual([]);
    expect(warm.tests).toEqual([
      { rule: "foo", products: ["acme", "zeta"], reasons: ["check", "scenarios"] },
    ]);
    expect(warm).toEqual(await review({ out: undefined }));
  });

  test("is not misled by an edit of its copy of the base", async () => {
    const file = "content/guide/foo/bash/shared.sh";
    const { root, review } = branch({ [file]: fix("echo new") });
    const first = await review();
    const trees = join(root, "out/.cache/.review/trees");
    const copy = join(trees, readdirSync(trees)[0], "files", file);
    expect(statSync(copy).isFile()).toBe(true);
    writeFileSync(copy, fix("echo new"));
    expect(await review()).toEqual(first);
  });

  test("shows a product that fails as failed, and goes on with the others", () => {
    const { root } = branch({
      "products/acme/profiles/small.profile": profile(["fob"]),
      "content/guide/bar/rule.yml": rule().replace("low", "high"),
    });
    const { status, stdout } = content(root, ["review", "--json", "--jobs", "2"]);
    const result = JSON.parse(stdout);
    expect(status).toBe(1);
    expect(result.products[0]).toMatchObject({
      id: "acme",
      state: "failed",
      failure: { side: "head", diagnostics: [{ code: "unknown-rule" }] },
    });
    expect(summaryOf(result)).toEqual(["zeta bar changed structure"]);
    expect(content(root, ["test", "--changed"])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('"fob"'),
    });
  });

  test.each(["product: [", "product: acme\n"])(
    "goes on after a product whose own file is %j",
    async (text) => {
      const { review } = branch({
        "products/acme/product.yml": text,
        "content/guide/bar/bash/shared.sh": fix("echo new"),
      });
      const result = await review();
      expect(result.products.map(({ id, state }) => `${id} ${state}`)).toEqual([
        "acme failed",
        "zeta changed",
      ]);
      // A build of the other product fails too, so alone it must not pass.
      expect((await review({ products: ["zeta"] })).products).toMatchObject([
        { id: "zeta", state: "failed" },
      ]);
    },
  );

  test("lists a product that has come or gone", async () => {
    const result = await branch({
      "products/zeta": null,
      "products/neo/product.yml": "product: neo\nfull_name: Neo\n",
      "products/neo/profiles/base.profile": profile(["foo"]),
    }).review();
    expect(result.products.map(({ id, state, rules }) => `${id} ${state} ${rules.length}`)).toEqual([
      "neo added 1",
      "zeta removed 2",
    ]);
    expect(result.edits.filter(({ effective }) => !effective)).toEqual([]);
    expect(result.breaks.map(({ message }) => message)).toEqual(['the product "zeta" was removed']);
  });

  test("ties a renamed rule to its old name, and tells what was edited on the way", () => {
    const { root } = branch({
      "content/guide/bar": null,
      "content/guide/pub/rule.yml": rule("formerly: [bar]\n"),
      "content/guide/pub/bash/shared.sh": fix("echo other"),
    });
    expect(JSON.parse(content(root, ["review", "--json"]).stdout).products[0].rules).toMatchObject([
      { id: "bar", state: "removed", successors: ["pub"] },
      { id: "pub", state: "added", predecessor: { id: "bar", edited: ["bash"] } },
    ]);
    expect(content(root, ["review"]).stdout).toContain("continues bar, with another Bash fix");
  });

  test("traces an edited platform check to the rules and the benchmark that have it", async () => {
    const file = "content/applicability/oval/is_machine.xml";
    const { root, review } = branch(
      { [file]: fileCheck("is_machine", "/other") },
      {
        [file]: fileCheck("is_machine", "/boot"),
        "content/applicability/machine.yml": "name: cpe:/a:machine\ntitle: M\ncheck_id: is_machine\n",
        "content/guide/foo/rule.yml": rule("platform: machine\n"),
        "products/acme/product.yml": `${FILES["products/acme/product.yml"]}cpes: [{acme: {name: "cpe:/o:acme", title: A, check_id: is_machine}}]\n`,
      },
    );
    const { products } = await review({ products: ["acme"] });
    expect(products[0]).toMatchObject({
      rules: [{ id: "foo", fields: ["platform"], causes: [{ file }] }],
      benchmark: [{ field: "platform", causes: [{ file }] }],
    });
    expect(content(root, ["compat", "main", "-p", "acme"]).stdout).toContain("required version bump: patch");
  });

  test("names the rule of a sweep in which a macro does something else", () => {
    const ids = ["r1", "r2", "r3", "r4", "r5"];
    const { root, commit } = branch(
      {},
      {
        ...Object.fromEntries(ids.map((id) => [`content/guide/${id}/rule.yml`, rule()])),
        ...Object.fromEntries(
          ids.map((id) => [`content/guide/${id}/bash/shared.sh`, fix(`{{{ set("${id}") }}}`)]),
        ),
        "products/zeta/profiles/base.profile": profile(ids),
        "content/macros/set.jinja": "{{% macro set(key) %}}echo {{{ key }}}{{% endmacro %}}",
      },
    );
    const head = commit("Branch", {
      "content/macros/set.jinja":
        '{{% macro set(key) %}}{{% if key == "r3" %}}exit 0\n{{% endif %}}printf {{{ key }}}{{% endmacro %}}',
    });
    const { stdout } = content(root, ["review", "-p", "zeta", "main...topic"]);
    expect(stdout).toContain("unlike the example, by the number of changed lines: r3\n");
    expect(stdout).toMatch(
      new RegExp(`with ${head.slice(0, 10)} checked out: content test --changed \\w+ --product zeta`),
    );
  });

  test("gives one break for another namespace", async () => {
    const result = await branch(
      { "content.yml": "version: 1.0.0\nid_namespace: com.example\n" },
      { "content/guide/bar/rule.yml": rule().replace("What.", 'Set <sub idref="var_x"/>.') },
    ).review();
    expect(result.breaks).toMatchObject([{ check: "namespace-changed", products: ["acme", "zeta"] }]);
    expect(summaryOf(result)).toEqual([]);
  });

  test("starts where the head left the base, unless given two dots", async () => {
    const { git, commit, review, base } = branch();
    const head = commit("Ours", { "content/guide/foo/bash/shared.sh": fix("echo ours") });
    git("switch", "--quiet", "main");
    commit("Theirs", { "content/guide/bar/bash/shared.sh": fix("echo theirs") });
    const only = { products: ["acme"] };
    const fromFork = await review({ range: "main...topic", ...only });
    expect([fromFork.base, fromFork.head, summaryOf(fromFork)]).toEqual([
      base,
      head,
      ["acme foo changed bash"],
    ]);
    expect(summaryOf(await review({ range: "main..topic", ...only }))).toHaveLength(2);
    git("switch", "--quiet", "topic");
    expect(summaryOf(await review(only))).toEqual(["acme foo changed bash"]);
  });

  test("counts the unpushed commits of the default branch", async () => {
    const { git, commit, review, base } = branch();
    git("switch", "--quiet", "main");
    git("update-ref", "refs/remotes/origin/main", base);
    commit("Ours", { "content/guide/foo/bash/shared.sh": fix("echo ours") });
    expect((await review({ products: ["acme"] })).base).toBe(base);
  });

  test("names the cause if there is nothing to compare with", async () => {
    const { root, commit, review } = branch();
    commit("More", { "README.md": "More." });
    await expect(review({ range: "mian" })).rejects.toThrow('git knows no branch, tag or commit "mian"');
    await expect(review({ products: ["acne"] })).rejects.toThrow('no product "acne"');
    await expect(reviewTree({ root: writeFiles(scratch(), FILES) })).rejects.toThrow(
      "is not in a git repository",
    );

    const clone = join(scratch(), "clone");
    execFileSync("git", ["clone", "--quiet", "--depth=1", "--no-single-branch", `file://${root}`, clone]);
    await expect(reviewTree({ root: clone, range: "origin/main" })).rejects.toThrow(
      'this shallow clone lacks the commit at which "origin/main" and "HEAD" part',
    );
    await expect(reviewTree({ root: clone, range: "HEAD~1" })).rejects.toThrow(
      'this shallow clone has no commit "HEAD~1"',
    );
  });

  test("tells `content test --changed` what to run", () => {
    const { root } = branch({ "README.md": "New." });
    expect(content(root, ["test", "--changed"])).toMatchObject({
      status: 0,
      stdout: "0 passed, 0 failed, 0 skipped\n",
    });
    writeFiles(root, { "content/guide/bar/bash/shared.sh": fix("echo new") });
    expect(JSON.parse(content(root, ["test", "--changed", "main", "--json"]).stdout).untested).toEqual([
      "bar",
    ]);
    expect(content(root, ["test"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("--product"),
    });
  });
});

describeWith(["git", "root", "ip"], "`content test --changed`", () => {
  // Each scenario is skipped, so the root that --rootfs names can be empty.
  test("runs the changed rules of each product", () => {
    const skipped = "# platform = Other Linux\n";
    const { root } = branch(
      { "content/guide/bar/bash/shared.sh": fix("echo new") },
      { "content/guide/bar/tests/a.pass.sh": skipped, "content/guide/foo/tests/says.pass.sh": skipped },
    );
    const tools = ["bash", "oscap", "setpriv", "umount"].map((tool) => [`bin/${tool}`, ""]);
    const rootfs = writeFiles(scratch(), Object.fromEntries(tools));
    const { stdout, stderr } = content(root, ["test", "--changed", "--rootfs", rootfs, "--json"]);
    expect(
      JSON.parse(stdout).scenarios.map((each) => `${each.product} ${each.rule} ${each.name}`),
      stderr,
    ).toEqual(["acme bar a.pass.sh", "zeta bar a.pass.sh"]);
  });
});

describeWith(["git", "python3"], "a hook that reads a file beside the tree", () => {
  test("finds it as each commit has it", async () => {
    const { root, commit } = makeRepository();
    const files = {
      ...FILES,
      "content/guide/bar/rule.yml": rule("template: {name: t, vars: {}}\n"),
      "content/guide/bar/bash/shared.sh": null,
      "content/templates/t/template.yml": "supported_languages: [bash]\n",
      "content/templates/t/bash.template": fix("echo {{{ WORD }}}"),
      "content/templates/t/template.py":
        "import os\ndef preprocess(data, lang):\n    return {'word': open('../word').read() if os.path.exists('../word') else 'none'}\n",
    };
    writeFiles(join(root, "tree"), files);
    commit("Start", { word: "one" });
    commit("Next", { word: "two" });
    const review = (range) => reviewTree({ root: join(root, "tree"), range, products: ["acme"] });
    expect(summaryOf(await review("HEAD"))).toEqual([]);
    expect(summaryOf(await review("HEAD^..HEAD"))).toEqual(["acme bar changed bash"]);
  });
});
