import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { boundariesIn } from "../../src/history/propose/version-tests.ts";
import { content } from "../support/cli.ts";
import { dedent, rule, writeFiles } from "../support/tree.ts";
import { makeEpisodes } from "./episodes-fixture.ts";
import { COMPONENT, component, query, queryJson, ruleFile } from "./query-fixture.ts";

const outline = (root, ...args) =>
  queryJson(root, ...args).episodes.map(
    ({ topic, changes }) => `${topic}: ${changes.map(({ pr }) => pr).join(" ")}`,
  );

test("episodes come from edits, messages and the names of rules, and filters narrow them", () => {
  const { root } = makeEpisodes();
  expect(outline(root, "daemon")).toEqual(["IdleCount: 1 2 3 4 5", "daemon.conf.d: 11 12 13"]);
  expect(outline(root, "d_root")).toEqual(["daemon.conf.d: 11 12 13"]);
  expect(outline(root, "daemon", "--since", "2020-01-09", "--until", "2020-01-20")).toEqual([
    "IdleCount: 4 5",
    "daemon.conf.d: 11 12",
  ]);
  expect(query(root, ["daemon"]).stdout).toMatch(
    /^daemon: .*\n\nEpisodes \(inferred; .*\n {2}IdleCount +\w+ {2}2020-01 {2}5 changes\n {4}#1 #2 #3 #4 #5\n/,
  );

  expect(query(root, ["daemon", "--episode", "/ETC/daemon.conf.d"]).stdout).toBe(
    dedent(`
    daemon: daemon.conf.d entered, 2020-01, 3 changes (inferred)

    Unreleased
      2020-01-18  #11  rule  Write to daemon.conf.d, with check_twice  d_root
      2020-01-20  #12  rule  Name the drop-in, and check_twice  d_root
      2020-01-22  #13  rule  Read daemon.conf.d too  d_root
    `),
  );
  expect(query(root, ["daemon", "--episode", "IdleCont"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('daemon has no episode "IdleCont"\n  note: did you mean "IdleCount"?'),
  });
});

test("an episode goes with the commits that made it", () => {
  const { root, git } = makeEpisodes();
  expect(outline(root, "daemon")).toHaveLength(2);
  git("reset", "--hard", "HEAD~4");
  expect(outline(root, "daemon")).toEqual(outline(root, "daemon", "--db", "build/fresh.sqlite"));
  expect(outline(root, "daemon")).toHaveLength(1);
});

test("propose drafts records, takes versions only from rules, and skips what is declared", () => {
  const { root } = makeEpisodes();
  const propose = (...flags) => content(root, ["changes", "propose", "daemon", ...flags]).stdout;
  const drafts = () => JSON.parse(propose("--json")).drafts;
  writeFiles(root, { [ruleFile("d_root")]: rule("platform: package[daemon-server]<7.5\n") });
  expect(drafts()).toMatchObject([
    {
      version: "7.5",
      kind: "feature-removed",
      rules: ["d_root"],
      evidence: ["content/guide/d_root/rule.yml:5: package[daemon-server]<7.5"],
    },
    { version: null, rules: ["d_idle"], evidence: expect.arrayContaining(['#2 mentions "daemon 8.2"']) },
    { version: null, kind: "config-moved", rules: ["d_root"] },
  ]);
  expect(readFileSync(join(root, COMPONENT), "utf8")).toBe(component());

  const pasted = component(`changelog:\n${propose()}`);
  writeFiles(root, { [COMPONENT]: pasted });
  expect(query(root, ["daemon"])).toMatchObject({ status: 1, stderr: expect.stringContaining("version") });
  writeFiles(root, { [COMPONENT]: pasted.replaceAll(/# version: .*/g, 'version: "8.2"') });
  expect(queryJson(root, "daemon").declared).toHaveLength(3);
  expect(drafts()).toEqual([]);
});

test.each([
  ["platform: package[daemon-server] >= 8.7", ["8.7 newer"]],
  ["platform: package[daemon-server]<=8.1", ["package[daemon-server]>8.1 older"]],
  ["platform: os_linux[rhel]<8.5 and package[other]>=2", ["os_linux[rhel]>=8.5 older"]],
  ["# platform: package[daemon-server]<7", []],
  ['<l:name>daemon-server</l:name><l:evr operation="less than">0:7.4</l:evr>', ["7.4 older"]],
  ['<l:name>other</l:name><l:evr operation="less than">0:7.4</l:evr>', []],
])("the boundaries in %s", (text, expected) => {
  const found = boundariesIn(text, { name: "daemon", packages: ["daemon-server"] });
  expect(found.map(({ version, side }) => `${version} ${side}`)).toEqual(expected);
});

test("a topic has left only once no rule holds it, and a rule's id is no reaction", () => {
  const { root, pullRequest } = makeEpisodes();
  const trend = () => queryJson(root, "daemon").episodes.find(({ topic }) => topic === "daemon.conf.d").trend;
  pullRequest(15, "Stop writing daemon.conf.d", { "content/guide/d_root/bash": null });
  expect(trend()).toBe("entered");
  pullRequest(16, "Stop reading it in d_root", { "content/guide/d_root/oval": null });
  expect(trend()).toBe("left");

  const record =
    '{id: gone, version: "9", kind: feature-removed, summary: What d_root checks is gone., rules: [d_root]}';
  writeFiles(root, { [COMPONENT]: component(`changelog: [${record}]\n`) });
  expect(queryJson(root, "daemon").declared[0].reactions).toEqual([]);
});
