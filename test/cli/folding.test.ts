import { expect, test } from "vitest";
import { FOO, fourProducts } from "../authoring/lint/trees.ts";
import { content } from "../support/cli.ts";
import { makeTree, profile, rule } from "../support/tree.ts";

const IDS = [..."abcdefgh"];
const eightRules = (more, files = {}) =>
  makeTree({
    "products/acme/profiles/base.profile": profile(["foo", ...IDS]),
    ...Object.fromEntries(IDS.map((id) => [`content/guide/${id}/rule.yml`, rule(more)])),
    ...files,
  });
const headings = (text) => text.split("\n").filter((line) => /^\S/.test(line));

test("build shows a few warnings of a crowded code, and names a command that lists all", () => {
  const root = eightRules("severity: low\n");
  const { stdout, stderr } = content(root, ["--root", ".", "build", "-p", "acme", "--json"]);
  const command = "lint --root . --product acme --select duplicate-key";
  const twice = (id) =>
    `content/guide/${id}/rule.yml:5:1 warning[duplicate-key]: "severity" is given twice; the last wins`;
  expect(headings(stderr)).toEqual([
    ...IDS.slice(0, 3).map(twice),
    `warning[duplicate-key]: 5 more; to list all: content ${command}`,
    "0 errors, 8 warnings",
  ]);
  expect(JSON.parse(stdout).diagnostics).toHaveLength(8);
  expect(headings(content(root, command.split(" ")).stdout)).toEqual(IDS.map(twice));
  const strict = content(root, ["build", "-p", "acme", "--strict"]);
  expect(strict.stderr.match(/error\[duplicate-key\]/g)).toHaveLength(8);
});

test("a mistake in a macro shows once, and names the other calls", () => {
  const root = eightRules("{{{ broken() }}}\n", {
    "content/macros/broken.jinja": "{{% macro broken() %}}{{{ 1 / 0 }}}{{% endmacro %}}\n",
  });
  for (const text of [content(root, ["build", "-p", "acme"]).stderr, content(root, ["lint"]).stdout]) {
    expect(text.match(/error\[jinja\]/g)).toHaveLength(1);
    const places = IDS.slice(1).map((id) => `    content/guide/${id}/rule.yml:5:5\n`);
    expect(text).toContain(`  note: the same in 7 more calls:\n${places.join("")}`);
  }
});

test("a mistake in a template shows once, with the number of other rules", () => {
  const root = eightRules("template: {name: broken}\n", {
    "content/templates/broken/template.yml": "supported_languages: [bash]\n",
    "content/templates/broken/bash.template": "# platform = multi_platform_all\necho {{{ 1 / 0 }}}\n",
  });
  const { stderr } = content(root, ["build", "-p", "acme"]);
  expect(headings(stderr)).toHaveLength(1);
  expect(stderr).toContain("  note: 7 more times at this place\n");
});

test("a mistake that several products meet shows once, with their number", () => {
  const root = fourProducts({ [FOO]: rule("severity: low\n") });
  const built = content(root, ["build", "--all", "--jobs", "1", "--only", "datastream"]).stderr;
  expect(headings(built)).toHaveLength(1);
  expect(built).toContain("  note: found in 4 products\n");
});

test("lint lists every place of a group only for a selected id", () => {
  const root = fourProducts({ [FOO]: rule('{{% if "deb" in product %}}{{% endif %}}\n'.repeat(8)) });
  expect(content(root, ["lint"]).stdout).toContain("and 2 more, which --select product-condition lists");
  expect(
    content(root, ["lint", "--select", "product-condition"]).stdout.match(/(?<!--at \S*)rule\.yml:/g),
  ).toHaveLength(8);
});
