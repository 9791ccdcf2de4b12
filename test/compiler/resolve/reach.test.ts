import { bytesOf } from "../../../src/base/files/chunks.ts";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { hasErrors } from "../../../src/base/diagnostics/diagnostic.ts";
import { emitDataStream } from "../../../src/compiler/emit/data-stream.ts";
import { renderBenchmark } from "../../../src/compiler/render/benchmark.ts";
import { resolveProduct, resolveReached } from "../../../src/compiler/resolve/product.ts";
import { withTree } from "../../../src/tree/tree.ts";
import { BASE, FOO } from "../../support/resolve.ts";
import { definition, fileCheck } from "../../support/stream.ts";
import { buildTree, makeTree, profile, rule, writeFiles } from "../../support/tree.ts";

const PLATFORMS = {
  "content/checks/present.xml": fileCheck("present", "/etc/passwd"),
  ...Object.fromEntries(
    ["bootc", "container", "not_bootc"].map((id) => [
      `content/applicability/${id}.yml`,
      `name: cpe:/a:${id}\ntitle: T\ncheck_id: present\nbash_conditional: is_${id}\n`,
    ]),
  ),
};

const policy = (id, controls, head = "", tail = "") =>
  `id: ${id}\ntitle: T\n${head}controls:\n  - {id: c, ${controls}}\n${tail}`;

/** The stream, or nothing after an error, and what was loaded for it. */
const streamBy = (resolve, root) =>
  withTree(root, {}, async (tree) => {
    const resolution = await resolve(tree, "acme");
    const benchmark = await renderBenchmark(resolution, { sce: true });
    const { rules, policies } = resolution.sources;
    const { chunks } = emitDataStream(benchmark, new Date(0));
    return {
      stream: hasErrors(resolution.session.diagnostics) ? undefined : bytesOf(chunks).toString(),
      stubs: [...rules.byId.values()].filter(({ isStub }) => isStub).map(({ id }) => id),
      policies: [...policies.byId.keys()],
    };
  });

describe("a build that loads what its product reaches", () => {
  const IDS = ["a", "b", "c", "d", "e"];
  const someId = fc.constantFrom(...IDS);
  const rarely = (arbitrary) => fc.oneof({ weight: 3, arbitrary: fc.constant("") }, arbitrary);

  /** Two spellings of one platform, and two platforms with one id. */
  const platform = fc.constantFrom(
    "not bootc and not container",
    "not container and not bootc",
    "not bootc",
    "not_bootc",
  );
  const ruleFiles = (id) =>
    fc
      .record({
        platform: fc.oneof(
          fc.constant(""),
          platform.map((text) => `platform: ${text}\n`),
          platform.map((text) => `{{{ only_on("${text}") }}}\n`),
        ),
        link: rarely(
          fc
            .tuple(fc.constantFrom("requires", "conflicts"), someId)
            .map(([key, other]) => `${key}: [${other}]\n`),
        ),
        more: rarely(
          fc.constantFrom(
            `formerly: [old_${id}]\n`,
            "documentation_complete: false\n",
            "expression: x\ninputs: [y]\n",
            "variants:\n  - {id: in, platform: container}\n  - {id: out, platform: not container}\n",
          ),
        ),
        // The check of a rule may draw on that of the next.
        uses: fc.constantFrom(undefined, undefined, "extend_definition", "criterion"),
      })
      .map(({ platform, link, more, uses }) => {
        const next = IDS[IDS.indexOf(id) + 1];
        const use = uses === "criterion" ? `test_ref="test_${next}"` : `definition_ref="${next}"`;
        const check = fileCheck(id, `/${id}`, "<title>{{{ rule_title }}}</title>");
        return {
          [`content/guide/${id}/rule.yml`]: rule(platform + link + more),
          [`content/guide/${id}/bash/shared.sh`]: `# platform = multi_platform_all\necho ${id}\n`,
          [`content/guide/${id}/oval/shared.xml`]:
            uses && next ? check.replace("<criteria>", `<criteria><${uses} ${use}/>`) : check,
        };
      });
  const policyFile = (id, imported) =>
    fc
      .tuple(
        someId,
        fc.constantFrom("", imported ? `, controls: ["${imported}:c"]` : ""),
        fc.constantFrom(
          [""],
          ["reference_type: nist\n"],
          ["reference_type: nist\nproduct: other\n"],
          ["", "reference_type: nist\n"],
          ['{{{ "reference_" ~ "type" }}}: nist\n'],
        ),
      )
      .map(([ruleId, imports, keys]) => ({
        [`controls/file_${id}.yml`]: policy(id, `rules: [${ruleId}]${imports}`, ...keys),
      }));
  const profileFile = fc
    .tuple(
      fc.uniqueArray(fc.constantFrom(...IDS, "!a", "p:all", "q:c"), { minLength: 1, maxLength: 3 }),
      fc.constantFrom("", "", "filter_rules: severity == 'low'\n"),
      fc.boolean(),
    )
    .map(([entries, filter, usesOtherNames]) => ({ entries, filter, usesOtherNames }));

  test("gives the stream of one that loads everything", async () => {
    const trees = fc.tuple(
      profileFile,
      policyFile("p", "q"),
      policyFile("q", "r"),
      policyFile("r"),
      ...IDS.map(ruleFiles),
    );
    const root = makeTree({
      ...PLATFORMS,
      "content/macros/m.jinja": '{{% macro only_on(x) %}}{{{ "plat" ~ "form" }}}: {{{ x }}}{{% endmacro %}}',
    });
    let narrowed = 0;
    for (const [{ entries, filter, usesOtherNames }, ...parts] of fc.sample(trees, {
      seed: 1,
      numRuns: 120,
    })) {
      const files = Object.assign({}, ...parts);
      const otherName = (id) => {
        const text = files[`content/guide/${id}/rule.yml`] ?? "";
        return text.includes("formerly") ? `old_${id}` : text.includes("variants") ? `${id}_in` : id;
      };
      files[BASE] = profile(usesOtherNames ? entries.map(otherName) : entries, filter);
      writeFiles(root, files);
      const [reached, whole] = await Promise.all([
        streamBy(resolveReached, root),
        streamBy(resolveProduct, root),
      ]);
      expect(reached.stream, JSON.stringify(files, null, 1)).toBe(whole.stream);
      if (reached.stream && reached.stubs.length > 1) narrowed++;
    }
    expect(narrowed).toBeGreaterThan(40);
  });

  test("loads what is selected, required or imported, and what gives references", async () => {
    const root = makeTree({
      [BASE]: profile(["named:all", "!removed"]),
      [FOO]: rule("requires: [required]\nconflicts: [rival]\n"),
      ...Object.fromEntries(
        ["required", "rival", "removed"].map((id) => [`content/guide/${id}/rule.yml`, rule()]),
      ),
      "controls/named.yml": policy("named", 'rules: [removed], controls: ["imported:c"]'),
      "controls/imported.yml": policy("imported", "rules: [foo]"),
      "controls/referring.yml": policy("referring", "rules: [rival]", "reference_type: nist\n"),
      "controls/foreign.yml": policy("foreign", "rules: [foo]", "reference_type: nist\nproduct: other\n"),
      "controls/unused.yml": policy("unused", "rules: [foo]"),
    });
    expect(await streamBy(resolveReached, root)).toMatchObject({
      stubs: ["removed", "rival"],
      policies: ["imported", "named", "referring"],
    });
  });

  test("loads a rule that a profile with a filter calls by a name from migrations.yml", async () => {
    const root = makeTree({
      [BASE]: profile(["old"], "filter_rules: severity == 'low'\n"),
      "migrations.yml": "migrations:\n  - {version: 1.0.0, kind: rule, from: old, to: foo}\n",
    });
    const { stream, stubs } = await streamBy(resolveReached, root);
    expect(stubs).toEqual([]);
    expect(stream).toContain('content_rule_foo" selected="true"');
  });

  test("leaves the mistakes in other files to --strict, until a profile reaches them", async () => {
    const root = makeTree({
      "content/guide/bar/rule.yml": rule("colour: red\n"),
      "controls/p.yml": policy("p", "rules: [nothing]"),
    });
    const codes = async (options) =>
      (await buildTree(root, options)).diagnostics.map(({ code }) => code).sort();
    expect(await codes()).toEqual([]);
    expect(await codes({ strict: true })).toEqual(["unknown-key", "unknown-rule"]);
    expect(await codes({ with: ["tables"] })).toEqual(["unknown-key", "unknown-rule"]);
    writeFiles(root, {
      "content/guide/foo/oval/shared.xml": definition("foo", '<extend_definition definition_ref="bar"/>'),
    });
    expect(await codes()).toContain("unknown-key");
  });

  test("suggests the name of a policy that it would not have loaded", async () => {
    const root = makeTree({
      [BASE]: profile(["hipa:all"]),
      "controls/p.yml": policy("hipaa", "rules: [foo]"),
    });
    expect((await buildTree(root)).messages).toContain('did you mean "hipaa"?');
  });

  test("is done again after an edit that makes an unused file count", async () => {
    const root = makeTree({
      ...PLATFORMS,
      [FOO]: rule("platform: not bootc\n"),
      "content/guide/bar/rule.yml": rule(),
      "controls/p.yml": policy("p", "rules: [foo]"),
    });
    expect((await buildTree(root)).read()).not.toMatch(/not_bootc_2|>c</);
    writeFiles(root, { "content/guide/bar/rule.yml": rule("platform: not_bootc\n") });
    expect((await buildTree(root)).read()).toContain("not_bootc_2");
    writeFiles(root, { "controls/p.yml": policy("p", "rules: [foo]", "reference_type: nist\n") });
    expect((await buildTree(root)).read()).toContain(">c<");
  });
});
