import { element, type Attributes, type XmlElement } from "../syntax/xml/nodes.ts";
import { writeIndented, XML_DECLARATION } from "../syntax/xml/write.ts";
import { labelOf, ruleLabelOf, type ScenarioResult, type TestReport } from "./scenario.ts";

/** A suite for each rule. */
export function junitOf({ scenarios }: TestReport): string {
  const suites = [...new Set(scenarios.map(ruleLabelOf))].map((name) => {
    const own = scenarios.filter((result) => ruleLabelOf(result) === name);
    return element("testsuite", { name, ...totals(own) }, own.map(testCase));
  });
  const { xml } = writeIndented(element("testsuites", totals(scenarios), suites));
  // A script may print characters that XML cannot hold.
  return `${XML_DECLARATION}${xml.replace(/[^\t\n\r -\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu, "\uFFFD")}\n`;
}

function totals(results: readonly ScenarioResult[]): Attributes {
  const total = (wanted: string): string => String(results.filter(({ status }) => status === wanted).length);
  const time = results.reduce((sum, { seconds }) => sum + seconds, 0).toFixed(3);
  return { tests: String(results.length), failures: total("failed"), skipped: total("skipped"), time };
}

function testCase(result: ScenarioResult): XmlElement {
  const { file, status, stage, reason: message, output, evidence, seconds } = result;
  return element(
    "testcase",
    { classname: ruleLabelOf(result), name: labelOf(result), file, time: seconds.toFixed(3) },
    status === "failed"
      ? element("failure", { message, type: stage }, [output, evidence].filter(Boolean).join("\n"))
      : undefined,
    status === "skipped" ? element("skipped", { message }) : undefined,
  );
}
