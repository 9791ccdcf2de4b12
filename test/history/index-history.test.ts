import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { webAddress } from "../../src/history/indexing/links.ts";
import { ownerOfPath } from "../../src/history/indexing/paths.ts";
import { makeRepository } from "../support/git.ts";
import { describeWith } from "../support/tools.ts";
import { rows, titles, touched } from "./index-support.ts";

describeWith(["git"], "pull requests and releases", () => {
  test("merges, squashes and direct commits", async () => {
    const { root, git, commit, merge } = makeRepository();
    git("remote", "add", "origin", "https://user:token@example.org/acme/content.git");
    const first = commit("Start", { a: "1" });
    merge("Merge pull request #7 from fork/topic\n\nThe real title", () => {
      commit("One\n\nAbout keepalive.", { b: "1" }, "First");
      commit("Two", { c: "1" }, "Second");
    });
    commit("Squashed (#8)\n\nCo-authored-by: Third <third@example.org>", { d: "1" });
    merge("Merge branch 'x' into 'main'\n\nFrom GitLab\n\nSee merge request acme/content!9", () =>
      commit("Work", { e: "1" }),
    );
    expect(await rows(root, "SELECT pr, title, date, authors, commits, files, link FROM changes")).toEqual([
      `- Start 2020-01-01 ["Author"] 1 1 https://example.org/acme/content/commit/${first}`,
      '7 The real title 2020-01-04 ["First","Second"] 2 2 https://example.org/acme/content/pull/7',
      '8 Squashed 2020-01-05 ["Author","Third"] 1 1 https://example.org/acme/content/pull/8',
      '9 From GitLab 2020-01-07 ["Author"] 1 1 https://example.org/acme/content/-/merge_requests/9',
    ]);
    expect(await rows(root, "SELECT title FROM changes_fts('keepalive')")).toEqual(["The real title"]);
  });

  test("finds pull requests behind other merges, but not those of a fork", async () => {
    const { root, commit, merge, pullRequest } = makeRepository();
    commit("Start (#100)", { a: "1" });
    merge("Merge branch 'main' of example.org:acme/content", () => {
      commit("Direct", { b: "1" });
      pullRequest(101, "Behind a pull", { c: "1" });
    });
    merge("Merge pull request #103 from acme/stable\n\nOuter", () => {
      pullRequest(102, "Inner", { d: "1" });
      pullRequest(2, "In a fork", { e: "1" });
      commit("Picked (#101)", { f: "1" });
    });
    expect(await titles(root)).toEqual(["Start", "Direct", "Behind a pull", "Inner", "Outer"]);
  });

  test("a release is found by ancestry, also when its tag is off the branch or comes later", async () => {
    const { root, git, commit } = makeRepository();
    const released = () => rows(root, "SELECT title, release FROM changes");
    commit("In 1.0", { a: "1" });
    git("branch", "stable");
    commit("Older than 1.0, but not in it", { b: "1" });
    git("tag", "v2.0-rc1");
    git("switch", "stable");
    commit("Only on the branch", { c: "1" });
    git("tag", "-a", "-m", "Release", "v1.0");
    git("switch", "main");
    expect(await released()).toEqual(["In 1.0 v1.0", "Older than 1.0, but not in it -"]);
    commit("Nothing");
    git("tag", "-a", "-m", "Signed off", "approved");
    git("tag", "-a", "-m", "A tag of a tag", "v2.0", "approved");
    commit("Unreleased", { d: "1" });
    expect(await released()).toEqual(["In 1.0 v1.0", "Older than 1.0, but not in it v2.0", "Unreleased -"]);
    git("tag", "-d", "v1.0");
    expect((await released())[0]).toBe("In 1.0 v2.0");
  });

  test("a tree in a subfolder has only its own changes", async () => {
    const { root, commit } = makeRepository();
    commit("Inside", { "a [b]/content/guide/foo/rule.yml": "1", README: "1" });
    commit("Outside", { "content/guide/bar/rule.yml": "1" });
    expect(await titles(join(root, "a [b]"))).toEqual(["Inside"]);
    expect(await touched(join(root, "a [b]"))).toEqual(["rule foo - - added definition"]);
  });
});

describeWith(["git"], "what a change touched", () => {
  test("names the selections, properties and macros that changed, and no others", async () => {
    const { root, commit } = makeRepository();
    const files = (n, list) => ({
      "products/acme/product.yml": `product: acme\nports:\n  - ${n}\nsame: 1\n`,
      "products/acme/profiles/base.profile": `selections:\n  - kept # ${n}\n\n  - var_x=${n}\n  - '${n > 1 ? "!" : ""}foo'\n`,
      "controls/cis.yml": `controls:\n- id: a\n  rules: [first]\n- id: b\n  levels:\n  - l${n}\n  ${list}:\n  - bar\n- id: c\n  rules:\n  - last\n`,
      "content/properties/ssh.yml": `default:\n  same: 1\n{{% if product == "p${n}" %}}\n  dir: a\n{{% endif %}}\n  other: 1\n`,
      "content/macros/m.jinja": ["a", "b", "c"]
        .map((name) => `{{% macro ${name}() %}}${name === "b" && n}{{% endmacro %}}\n`)
        .join(""),
    });
    commit("Before", files(1, "rules"));
    commit("After", files(2, "related_rules"));
    expect(await touched(root, "kind <> 'other'")).toEqual([
      "macro b - - modified -",
      "policy cis - - modified -",
      "product acme acme - modified -",
      "profile base acme - modified -",
      "property dir - - modified -",
      "property ports acme - modified -",
      "selection bar - policy:cis removed -",
      "selection foo acme profile:base modified -",
      "selection var_x acme profile:base modified -",
    ]);
  });

  test("follows a rule from one XCCDF file to its own folder", async () => {
    const { root, commit } = makeRepository();
    const chapter = (text) => `<Group><Rule id="foo">${text}</Rule><Rule id="bar">same</Rule></Group>`;
    commit("1", { "shared/xccdf/ssh.xml": chapter("old") });
    commit("2", { "shared/xccdf/ssh.xml": chapter("new") });
    expect(await touched(root, "kind = 'rule'")).toEqual(["rule foo - - modified definition"]);
    commit("3", { "shared/xccdf": null, "shared/guide/foo.rule": "rule", "shared/fixes/bash/foo.sh": "fix" });
    commit("4", {
      shared: null,
      "linux_os/guide/foo/rule.yml": "rule",
      "linux_os/guide/foo/bash/shared.sh": "fix",
    });
    expect(await touched(root)).toEqual(["rule foo - - moved bash,definition"]);
    commit("5", { "linux_os/guide/foo/tests/a.pass.sh": "" });
    expect(await touched(root)).toEqual(["rule foo - - modified tests"]);
  });

  test("links renames and splits, and says which links are inferred", async () => {
    const { root, commit } = makeRepository();
    const guide = (rules) =>
      Object.fromEntries(Object.entries(rules).map(([id, text]) => [`content/guide/${id}/rule.yml`, text]));
    const alive = "title: Set the count\ndescription: The server sends at most so many messages\n";
    const cce = "identifiers:\n  cce@acme: CCE-80000-1\n";
    commit(
      "Before",
      guide({ a: "title: A\n", b: "title: B\n", c: `title: C\n${cce}`, alive, gone: "title: Gone\n" }),
    );
    commit("After", {
      ...guide({ a: null, b: null, c: null, gone: null, unrelated: "title: Other\n" }),
      ...guide({ x: "title: A\n", y: "title: Y\nformerly: [b]\n", z: `title: Z\n${cce}` }),
      ...guide({ alive: `${alive}severity: low\n`, alive_0: alive }),
    });
    expect(
      await rows(root, "SELECT kind, old, new, inferred, evidence FROM successions ORDER BY old"),
    ).toEqual([
      "rename a x 0 same definition",
      "split alive alive_0 1 longer name, similar text",
      "rename b y 0 named in formerly",
      "rename c z 1 took over a CCE",
    ]);
  });
});

describe("paths and remotes", () => {
  test.each([
    ["content/guide/ssh/foo/variants/new/oval/shared.xml", "rule foo variants"],
    ["linux_os/guide/ssh/foo/policy/stig/shared.yml", "rule foo policy"],
    ["applications/openshift/kubernetes/foo/oval/shared.xml", "rule foo oval"],
    ["linux_os/guide/ssh/var_x.var", "variable var_x"],
    ["shared/templates/sysctl/oval.template", "template sysctl oval"],
    ["shared/templates/template_BASH_sysctl", "template sysctl bash"],
    ["shared/checks/oval/foo.xml", "check foo"],
    ["RHEL/7/input/checks/foo.xml", "rule foo oval rhel7 true"],
    ["shared/templates/static/bash/foo.sh", "rule foo bash true"],
    ["products/acme/controls/stig/one.yml", "policy stig acme"],
    ["tests/unit/data/guide/foo/rule.yml", "other tests"],
  ])("%s", (path, expected) => {
    const { kind, name, part, product, inferred } = ownerOfPath(path);
    expect([kind, name, part, product, inferred].filter(Boolean).join(" ")).toBe(expected);
  });

  test.each([
    ["git@example.org:acme/content.git", "https://example.org/acme/content"],
    ["ssh://git@example.org:2222/acme/content/", "https://example.org/acme/content"],
    ["/srv/git/content", undefined],
    ["javascript://example.org/%0Aalert(1)", undefined],
  ])("%s", (remote, expected) => expect(webAddress(remote)).toBe(expected));
});
