// What OpenSCAP's autotailor assumes of a data stream.
import { join } from "node:path";
import { expect, test } from "vitest";
import { runSync } from "../../support/process.ts";
import { BASE, rules } from "../../support/resolve.ts";
import { buildStream, valueCheck, variable } from "../../support/stream.ts";
import { describeWith } from "../../support/tools.ts";
import { profile } from "../../support/tree.ts";

const FILES = {
  ...rules("g/bar"),
  "content/guide/g/group.yml": "title: G\n",
  "content/guide/var_a.var": variable(),
  "content/guide/foo/oval/shared.xml": valueCheck("foo", "var_a", "int", 7),
  [BASE]: profile(["foo", "bar", "var_a=strict"]),
};

test("the ids that it makes of short names are inside a benchmark in the XCCDF 1.2 namespace", async () => {
  const [benchmark] = (await buildStream(FILES)).all("Benchmark");
  expect(benchmark.attributes["xmlns:xccdf-1.2"]).toBe("http://checklists.nist.gov/xccdf/1.2");
  const ids = ["Profile", "Group", "Rule", "Value"].map((name) => benchmark.all(name)[0].attributes.id);
  expect(ids).toEqual(
    ["profile_base", "group_g", "rule_foo", "value_var_a"].map((id) => `xccdf_org.ssgproject.content_${id}`),
  );
  expect(benchmark.all("value").map(({ attributes }) => attributes.selector)).toEqual([undefined, "strict"]);
});

describeWith(["oscap", "autotailor"], "a tailoring from autotailor", () => {
  // One change each: autotailor 1.3 puts no white space between elements, and OpenSCAP then skips the second.
  test.each([
    ["turns a rule off", ["-u", "bar"], ["foo:fail"]],
    ["sets a variable that the profile has refined", ["-v", "var_a=7"], ["foo:pass", "bar:notchecked"]],
  ])("extends a profile, and %s", async (_, change, results) => {
    const { stream, out } = await buildStream(FILES);
    const file = join(out, "site.xml");
    runSync("autotailor", "autotailor", [...change, "-p", "site", "-o", file, stream, "base"]);
    const scan = ["xccdf", "eval", "--progress", "--tailoring-file", file, "--profile", "site", stream];
    expect(runSync("oscap", "oscap", scan).stdout.match(/(?<=_rule_).+/g)).toEqual(results);
  });
});
