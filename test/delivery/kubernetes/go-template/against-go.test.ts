// CONTENT_TEMPLATES sets the number of generated templates of each kind, and CONTENT_SEED chooses others.
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { Unexportable } from "../../../../src/delivery/kubernetes/go-template.ts";
import { runSync } from "../../../support/process.ts";
import { describeWith } from "../../../support/tools.ts";
import { fill, FILLED, MISTAKES, VARIABLES } from "./cases.ts";
import { templateGenerator } from "./generate.ts";

const COUNT = Number(process.env.CONTENT_TEMPLATES ?? 1000);
const SEED = Number(process.env.CONTENT_SEED ?? 1);

function verdictsOfGo(templates) {
  const judge = fileURLToPath(new URL("judge.go", import.meta.url));
  const { status, stdout, stderr } = runSync("the Go judge", "go", ["run", judge], {
    input: JSON.stringify({ variables: VARIABLES, templates }),
    env: { ...process.env, GOPROXY: "off", GOTOOLCHAIN: "local" },
  });
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

/** As a file's content, a template can hold a "+" or "%" anywhere, and print any bytes. */
function ourVerdict(template) {
  try {
    return { escaped: fill(`{{ ${encodeURIComponent(template)} }}`) };
  } catch (cause) {
    if (!(cause instanceof Unexportable)) throw cause;
    return { error: cause.message };
  }
}

describeWith(["go"], "Go's text/template", () => {
  test("prints what the table says", () => {
    const verdicts = verdictsOfGo(FILLED.map(([template]) => template));
    const printed = verdicts.map(({ escaped, error }) => error ?? decodeURIComponent(escaped));
    expect(FILLED.map(([template], index) => [template, printed[index]])).toEqual(FILLED);
  });

  test("rejects the table's mistakes", () => {
    const verdicts = verdictsOfGo(MISTAKES.map(([template]) => template));
    expect(MISTAKES.filter((_, index) => !verdicts[index].error)).toEqual([]);
  });

  // Refusing is never wrong, so the share of Go's results that we must reproduce keeps the test from passing idly.
  test.each([
    ["wellFormed", 0.98],
    ["mistyped", 0.85],
    ["shuffled", 0.98],
  ])("prints the same for every %s template that we fill", (kind, leastShare) => {
    const templates = Array.from({ length: COUNT }, templateGenerator(SEED)[kind]);
    const cases = verdictsOfGo(templates).map((go, index) => ({
      template: templates[index],
      go,
      ours: ourVerdict(templates[index]),
    }));
    const filled = cases.filter(({ ours }) => !ours.error);
    expect(filled.filter(({ go, ours }) => go.error || go.escaped !== ours.escaped).slice(0, 5)).toEqual([]);
    expect(filled.length / cases.filter(({ go }) => !go.error).length).toBeGreaterThan(leastShare);
  });
});
