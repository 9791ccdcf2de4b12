import { parsers } from "prettier/plugins/markdown";
import { expect, test } from "vitest";
import { reviewMarkdown } from "../../../src/compare/review/view/markdown.ts";
import * as make from "./view-fixtures.ts";

const { failed, field, lostFix, product, review, rule, times } = make;

/** Every node that Prettier's parser finds. */
async function nodesOf(markdown) {
  const flatten = (node) => [node, ...(node.children ?? []).flatMap(flatten)];
  return flatten(await parsers.markdown.parse(markdown, {}));
}

const valuesOf = (nodes, type) => nodes.filter((node) => node.type === type).map(({ value }) => value);

test("a comment opens with the breaks, and holds the diffs as code", async () => {
  const markdown = reviewMarkdown(make.mixedReview());
  expect(markdown.split("\n").slice(0, 6)).toEqual([
    "## Review of 0123456789 → working tree: 1 break, 1 loss, 1 product failed; 7 rules changed in 2 of 4 products",
    "",
    "### Breaks",
    "",
    "- **break[fix-removed]** the ansible fix of `audit` is gone\\",
    "  in `two`, whose own files were not touched",
  ]);
  expect(valuesOf(await nodesOf(markdown), "code")).toContain(" set -e\n-sed -i s/0//\n+sed -E -i s/0//");
});

test.each([
  "```\n````\n# heading\n~~~",
  "` <img src=x> `` </details><!-- \\",
  "[a](https://example.com) ![b](c) <https://example.com> www.example.com [^1]",
  "@someone @org/team a@example.com &#64;other #12 GH-3 :smile:",
  "**a** _b_ ~~c~~ $d$ | e |\r- f\n\n1. g\u2028> h",
  "1. a",
  "- a",
])("%j stays text", async (text) => {
  const structure = (nodes) =>
    nodes.map(({ type }) => type).filter((type) => !/^(text|inlineCode)$/.test(type));
  const [nodes, harmless] = await Promise.all(
    [text, "word"].map((filling) => nodesOf(reviewMarkdown(make.reviewFilledWith(filling)))),
  );
  expect(structure(nodes)).toEqual(structure(harmless));
  expect(valuesOf(nodes, "html")).toEqual(valuesOf(harmless, "html"));
  // GitHub looks for these in the parsed text, outside code.
  expect(valuesOf(nodes, "text").join(" ")).not.toMatch(/@|#\d|GH-\d|:smile:|example\.com/);
});

function largeReview(amount) {
  const rules = times(amount, (at) =>
    rule(
      `rule_${at}`,
      [
        field(
          "bash",
          times(10, (line) => `+echo ${at} ${line}`),
        ),
      ],
      {
        causes: [{ file: `rule_${at}/bash.sh`, line: 1, own: true }],
      },
    ),
  );
  const edits = times(amount, (at) => make.edit(`rule_${at}/bash.sh`, [`+echo ${at}`]));
  const more = { breaks: [lostFix("audit", ["one"])], edits };
  return review([product("one", { rules }), failed("two", "a tab cannot indent")], more);
}

test.each([900, 2500, 6000])("in %i characters, the gravest stays and the rest is counted", async (limit) => {
  const markdown = reviewMarkdown(largeReview(150), limit);
  const nodes = await nodesOf(markdown);
  expect(markdown.length).toBeLessThanOrEqual(limit);
  expect(markdown).toContain("the ansible fix of `audit` is gone");
  expect(valuesOf(nodes, "code")).toContain("error[yaml]: a tab cannot indent");
  expect(markdown.match(/<details>/g)?.length).toBe(markdown.match(/<\/details>/g)?.length);
  const shown = valuesOf(nodes, "inlineCode").filter((code) => /^rule_\d+$/.test(code)).length;
  expect(valuesOf(nodes, "text").join("")).toContain(`${150 - shown} entries of “Rules”`);
  expect(valuesOf(nodes, "inlineCode").at(-1)).toBe("content review --full");
});

test("no review and no limit makes a comment that GitHub refuses", () => {
  expect(reviewMarkdown(largeReview(1500)).length).toBeLessThanOrEqual(60_000);
  expect(reviewMarkdown(largeReview(1500), 1e6).length).toBeLessThanOrEqual(65_536);
  expect(reviewMarkdown(make.reviewFilledWith("`@".repeat(50_000))).length).toBeLessThanOrEqual(60_000);
});

test("a flood of breaks does not hide a failed product", () => {
  const breaks = times(200, (at) => lostFix(`rule_${at}`, ["one"], { detail: `language${at}` }));
  const markdown = reviewMarkdown(review([product("one"), failed("two", "bad")], { breaks }), 2000);
  expect(markdown).toContain("**failed** `two`");
  expect(markdown).toMatch(/\d+ entries of “Breaks”/);
});
