import { readFileSync } from "node:fs";
import { join } from "node:path";
import { content } from "../../support/cli.ts";
import { definition, fileCheck } from "../../support/stream.ts";
import { makeTree, profile, rule } from "../../support/tree.ts";

export const FOO = "content/guide/foo/rule.yml";
export const BASE = "products/acme/profiles/base.profile";

/** `foo` has a check of its own, and everything that can name a rule names it. */
export function mentionedTree(files = {}) {
  const root = makeTree({
    [BASE]: profile(["foo", "foo.severity=high", "bar", "foo_too"]),
    "products/acme/profiles/less.profile":
      "title: Less\ndescription: What.\nextends: base\nselections:\n  - '!bar'\n  - '!foo'  # too strict\n",
    "controls/policy.yml": `
      id: policy
      title: A policy
      controls:
        - id: foo
          title: A control
          rules: [bar, foo]
          related_rules:
            - foo
      `,
    "content/components/ssh.yml": "name: ssh\npackages: [ssh]\nrules:\n- bar\n- foo\n- foo_too\n",
    "tests/data/profile_stability/acme/base.profile": "bar\nfoo\nfoo_too\n",
    "content/guide/foo/oval/shared.xml": fileCheck("foo", "/etc/passwd"),
    "content/guide/foo/tests/there.pass.sh": "# for xccdf_org.ssgproject.content_rule_foo\n",
    "content/guide/foo_too/rule.yml": rule(),
    "content/guide/bar/rule.yml": rule("requires:\n  - foo\n"),
    "content/guide/bar/oval/shared.xml": definition("bar", '<extend_definition definition_ref="foo"/>'),
    ...files,
  });
  return {
    root,
    run: (...args) => content(root, ["rule", ...args]),
    read: (path) => readFileSync(join(root, path), "utf8"),
  };
}

export const template = (language, text) => ({
  [FOO]: rule("template:\n  name: t\n"),
  "content/guide/foo/oval/shared.xml": null,
  "content/templates/t/template.yml": `supported_languages: [${[...new Set(["oval", language])]}]\n`,
  "content/templates/t/oval.template": fileCheck("{{{ rule_id }}}", "/etc/passwd"),
  [`content/templates/t/${language}.template`]: text,
});

export const platform = (name, more = "") => ({
  [`content/applicability/${name}.yml`]: `name: cpe:/a:${name}\ntitle: ${name}\ncheck_id: has_${name}\nbash_conditional: "true"\nansible_conditional: "true"\n${more}`,
  [`content/applicability/oval/has_${name}.xml`]: fileCheck(`has_${name}`, "/etc/passwd"),
});
