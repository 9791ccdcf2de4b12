import { expect, test } from "vitest";
import { compareStreams } from "../../../src/compare/diff/compare.ts";
import { readStream } from "../../../src/compare/stream/read.ts";
import { content } from "../../support/cli.ts";
import { scratch, writeFiles } from "../../support/tree.ts";
import { SAMPLE } from "../stream/sample.ts";

function differing(from, to) {
  expect(SAMPLE).toContain(from);
  const [a, b] = [SAMPLE, SAMPLE.replaceAll(from, to)].map((text) => readStream(Buffer.from(text)));
  return compareStreams(a, b).differences.map(({ field }) => field);
}

test.each([
  [">1.0<", ">1.1<", "Benchmark.structure"],
  ['selected="0"', 'selected="1"', "Profile.selections"],
  [">60<", ">61<", "Value.options"],
  ["cpe:/a:machine", "cpe:/a:other", "Group.platform"],
  ['"outer"', '"other"', "Group.structure"],
  ["Café", "Tea", "Rule.text"],
  ['"high"', '"low"', "Rule.structure"],
  ["CCE-1", "CCE-2", "Rule.references"],
  ['id="t2" check="all"', 'id="t2" check="at least one"', "Rule.platform"],
  ["/etc/idle", "/etc/idle ", "Rule.oval"],
  ["oval#unix", "oval#windows", "Rule.oval"],
  ["<x:check system", '<x:check negate="true" system', "Rule.oval"],
  ['echo "$t"', "echo $t", "Rule.bash"],
  ["yes", "'yes'", "Rule.ansible"],
  ["'0600'", "0600", "Rule.ansible"],
])("%s -> %s changes %s alone", (from, to, field) => {
  expect(differing(from, to)).toEqual([field]);
});

test.each([
  ["file-test", "renamed"],
  ['comment="Idle"', 'comment="Other"'],
  ["Café &amp;", "\n Café\n&#38;"],
  ['AC-1</x:reference><x:reference href="nist">AC-2', 'AC-2</x:reference><x:reference href="nist">AC-1'],
  ["\necho", "  \n\necho"],
  ["{name: Idle, mode: '0600', force: yes}", 'force: True\n  mode: "0600"\n  name: Idle'],
])("%s -> %j means the same", (from, to) => {
  expect(differing(from, to)).toEqual([]);
});

test("the command shows each difference, and its exit code tells the outcome", () => {
  const root = scratch();
  const changed = SAMPLE.replace("echo", "printf").replace("</x:Group>", '</x:Group><x:Value id="new"/>');
  writeFiles(root, { "a.xml": SAMPLE, "b.xml": changed, "bad.xml": "<a>" });
  const diff = (...args) => content(root, ["diff", ...args]);

  const { status, stdout } = diff("a.xml", "b.xml");
  expect(status).toBe(1);
  expect(stdout).toContain(
    'added Value new\n\nchanged Rule.bash idle\n   system="urn:xccdf:fix:script:sh"\n   t=SUB_timeout\n  -echo "$t"\n  +printf "$t"\n',
  );
  expect(stdout).toMatch(/^Rule\.bash +0 +1 +0 +0$/m);
  expect(stdout).toContain("Parity 88.46%: 3 differences in 26 fields.");

  const same = diff("a.xml", "a.xml", "--json");
  expect([same.status, JSON.parse(same.stdout)]).toMatchObject([
    0,
    { identical: true, parity: 100, differences: [] },
  ]);
  expect(diff("a.xml", "bad.xml")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("bad.xml:1:1"),
  });
  expect(diff("a.xml", "none.xml").status).toBe(2);
});
