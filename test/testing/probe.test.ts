import { expect, test } from "vitest";
import { describeWith } from "../support/tools.ts";
import { fix, FOO, fooTree, RIGHT, run, TOOLS, WRONG } from "./fixture.ts";

/** The probe exits with the status in /etc/answer. The fix runs /etc/deed, so each scenario can choose both. */
const FILES = {
  [`${FOO}/tests/probe.sh`]: 'echo "it wants $var_word"; exit "$(cat /etc/answer)"',
  [`${FOO}/bash/shared.sh`]: fix(": '(bash-populate var_word)'\n. /etc/deed"),
  "content/guide/var_word.var": "title: A\ndescription: B\ntype: string\noptions: {default: x}\n",
};
const answer = (status) => `echo ${status} >/etc/answer`;
const wrong = (status, deed) => `${WRONG}; ${answer(status)}; echo '${deed}' >/etc/deed`;
const mend = (status) => `${RIGHT}; ${answer(status)}`;
const DECLINED = "# remediation = declined\n";

describeWith([...TOOLS], "a probe", () => {
  test("judges the verdicts and the fix", () => {
    const cases = {
      "agrees.fail.sh": [wrong(1, mend(0)), "passed"],
      "false.pass.sh": [
        `# variables = var_word=$(a) 'b\n${mend(1)}`,
        `failed: the scan gives "pass", but the probe finds the protection off: it wants $(a) 'b`,
      ],
      "false.fail.sh": [
        wrong(0, mend(0)),
        'failed: the scan gives "fail", but the probe finds the protection on: it wants x',
      ],
      "stricter.fail.sh": [`# probe = stricter\n${wrong(0, mend(0))}`, "passed"],
      "broken.fail.sh": [`# probe = broken\n${wrong(255, mend(0))}`, "passed"],
      "stays_broken.fail.sh": [
        `# probe = broken\n${wrong(255, mend(255))}`,
        "failed: after the fix, the software refuses its configuration: it wants x",
      ],
      "none.pass.sh": [`# probe = none\n${mend(1)}`, "passed"],
      "unknown.pass.sh": [mend(77), "passed"],
      "declines.fail.sh": [DECLINED + wrong(1, "exit 1"), "passed"],
      "succeeds.fail.sh": [DECLINED + wrong(1, "true"), "failed: the fix should decline, but it succeeds"],
      "litters.fail.sh": [
        DECLINED + wrong(1, "touch /etc/bar; exit 1"),
        "failed: the fix declines, but it changes /etc/bar",
      ],
    };
    const column = (index) =>
      Object.fromEntries(Object.entries(cases).map(([name, row]) => [name, row[index]]));
    const { outcomes, report } = run(fooTree(column(0), FILES));
    expect(outcomes).toEqual(column(1));
    expect(
      report.scenarios.filter(({ probed }) => !probed).map(({ name, unprobed }) => [name, unprobed]),
    ).toEqual([
      ["none.pass.sh", undefined],
      ["unknown.pass.sh", "it wants x"],
    ]);
  });
});
