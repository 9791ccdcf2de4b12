import { describe, expect, test } from "vitest";
import { formatReview } from "../../../src/compare/review/view/text.ts";
import * as make from "./view-fixtures.ts";

const { departure, edit, failed, field, item, lostFix, product, review, rule, times } = make;
const show = (result, full = false) => formatReview(result, { paint: (_, text) => text, full }).join("\n");
/** The first line of each entry. */
const headings = (result, full = false) => show(result, full).match(/(?<=^ {2})\S.*/gm);
const ofRules = (rules, more = {}) => review([product("one", { rules })], more);
const bash = (text) => field("bash", ["-old", `+${text}`]);

test("opens with what was lost, and accounts for every product", () => {
  expect(show(make.mixedReview())).toMatchInlineSnapshot(`
    "Review of 0123456789 → working tree: 1 break, 1 loss, 1 product failed; 7 rules changed in 2 of 4 products

    Breaks
      break[fix-removed] the ansible fix of audit is gone
        in two, whose own files were not touched

    Losses
      loss[selection-changed] ssh leaves the profile base
        in one

    Failed products
      failed three at the head, and so not compared
        error[yaml]: a tab cannot indent

    Rules
      changed audit: A title
        in one; also reaches two, whose own files were not touched
        profiles: base
        Ansible fix added in one [+1 line]
        Ansible fix removed in two [-1 line]
        source: guide/audit/ansible.yml:1
          @@ -1,1 +1,1 @@
          -# platform = two
          +# platform = one

      changed 6 rules: Bash fix, through set_option
        in one
        option_0, option_1, option_2, option_3, option_4, option_5
        profiles: strict
        example: option_0
        Bash fix
           set -e
          -sed -i s/0//
          +sed -E -i s/0//
        source: macros.jinja:21 (set_option)
           macro set_option
          -sed -i
          +sed -E -i

    Profiles
      changed base
        in one
        selections
          -ssh

    Tests to run
      content test --changed 0123456789
        1 rule in one
        changed fix: audit

    Edits that change no data stream
      1 file: README.md
        They may bear on a product that failed.

    Products
      1 changed, with edits to own files: one
      1 failed: three
      1 changed, though own files were not touched: two
      1 unchanged: four

    Cut: folded entries, long diffs. --full shows everything."
  `);
});

test("a review of a published stream names neither sources nor products", () => {
  const sides = { base: "published 1.2.0", head: "built 1.3.0" };
  expect(show(ofRules([rule("a", [bash("new")])], sides))).toMatchInlineSnapshot(`
    "Review of published 1.2.0 → built 1.3.0: no break or loss; 1 rule changed in one

    Rules
      changed a: A title
        profiles: base
        Bash fix
          -old
          +new"
  `);
});

test("a failed product is never counted as unchanged", () => {
  const headline = (compared) => show(review([failed("one", "bad")], { compared })).split("\n")[0];
  expect(headline(["one"])).toMatch(/: 1 product failed$/);
  expect(headline(["one", "two"])).toMatch(/: 1 product failed, no change in 1 other product$/);
  expect(show(review([], { compared: ["one", "two"] }))).toMatch(/^[^\n]*: no change in 2 products$/);
});

test("text from the tree sends nothing to the terminal, and starts no line", () => {
  for (const full of [false, true]) {
    const text = show(make.reviewFilledWith("\x1b[2J\r\u202e\nBreaks"), full);
    expect(text).not.toMatch(/[^\P{Cc}\n]|\u202e/u);
    expect(text.match(/^Breaks/gm)).toHaveLength(1);
  }
});

describe("findings", () => {
  test("keep their order, and fold by kind, but never an open break with an accepted one", () => {
    const breaks = [
      lostFix("first", ["one"], { check: "check-removed", message: "a check is gone" }),
      ...times(5, (at) => lostFix(`r${at}`, ["one"])),
      lostFix("last", ["one"], { accepted: "it never worked" }),
    ];
    expect(show(ofRules([], { breaks }))).toMatchInlineSnapshot(`
      "Review of 0123456789 → working tree: 7 breaks (1 accepted); one changed

      Breaks
        break[check-removed] a check is gone
        break[fix-removed] 5 rules (ansible), such as: the ansible fix of r0 is gone
          r0, r1, r2, r3, r4

        accepted[fix-removed] the ansible fix of last is gone
          reason: it never worked

      Cut: folded entries. --full shows everything."
    `);
    expect(headings(ofRules([], { breaks }), true)).toHaveLength(7);
  });

  test("a rule that leaves many profiles is named once", () => {
    const losses = times(6, (at) => departure(`p${at}`, ["ssh"], ["one"]));
    expect(headings(ofRules([], { losses }))).toEqual([
      "loss[selection-changed] ssh leaves 6 profiles: p0, p1, p2, p3, p4, p5",
    ]);
  });
});

describe("products share a change", () => {
  const captions = (linesOf, amount = 3) => {
    const products = times(amount, (at) =>
      product(`os${at}`, { rules: [rule("a", [field("bash", linesOf(`os${at}`, at))])] }),
    );
    return show(review(products)).match(/(?<=^ {4})(Bash fix|in |…).*/gm);
  };

  test.each([
    ["whatever its context", (id, at) => [` context ${at}`, "+new"]],
    ["that names each of them", (id, at) => [`+${id} is ${id.toUpperCase()} Linux, CCE-8000${at}-1`]],
    ["that names one of them in all", () => ["+unlike os1"]],
  ])("%s", (_, linesOf) => {
    expect(captions(linesOf)).toEqual(["in os0, os1, os2", "Bash fix"]);
  });

  test("unless it differs, and then the commonest variant is first", () => {
    expect(captions((_, at) => [at === 0 ? "+rare" : "+usual"], 9)).toEqual([
      "in all 9 products",
      "Bash fix in 8 products (all but os0)",
      "Bash fix in os0",
    ]);
    expect(captions((_, at) => [`+${at}`], 6).at(-1)).toBe("… 2 more variants of the change to the Bash fix");
  });
});

describe("sweeps", () => {
  const macro = { file: "macros.jinja", line: 1, names: ["m"] };
  const own = (id) => ({ file: `${id}/rule.yml`, line: 1, own: true });
  const swept = times(5, (at) => rule(`r${at}`, [bash(at)], { causes: [macro] }));

  test("take five rules, and --full unfolds them", () => {
    expect(headings(ofRules(swept))).toEqual(["changed 5 rules: Bash fix, through m"]);
    expect(headings(ofRules(swept.slice(1)))).toHaveLength(4);
    expect(headings(ofRules(swept), true)).toHaveLength(5);
  });

  test.each([
    ["an edit of its own", [bash("x")], [macro, own("odd")]],
    ["a further field", [bash("x"), field("oval", ["+x"])], [macro]],
    ["another macro", [bash("x")], [{ ...macro, names: ["m", "other"] }]],
    ["a fix that is gone", [field("bash", ["-x"], "removed")], [macro]],
    ["no known cause", [bash("x")], []],
  ])("leave out a rule with %s", (_, differences, causes) => {
    const found = headings(ofRules([...swept, rule("odd", differences, { causes })]));
    expect(found.sort()).toEqual(["changed 5 rules: Bash fix, through m", "changed odd: A title"]);
  });

  test("take in a rule that the cause changes in fewer fields, but not as the example", () => {
    const both = times(4, (at) => rule(`r${at}`, [bash(at), field("oval", ["+x"])], { causes: [macro] }));
    const result = ofRules([rule("a", [bash("x")], { causes: [macro] }), ...both]);
    expect(headings(result)).toEqual(["changed 5 rules: Bash fix, OVAL check (or some of these), through m"]);
    expect(show(result)).toContain("example: r0");
  });

  test("name a template by its folder, and the largest comes first", () => {
    const causes = ["bash", "oval"].map((name) => ({ file: `templates/t/${name}.template`, line: 1 }));
    const templated = times(6, (at) => rule(`t${at}`, [bash(at)], { causes }));
    expect(headings(ofRules([...swept, ...templated]))).toEqual([
      "changed 6 rules: Bash fix, through templates/t/",
      "changed 5 rules: Bash fix, through m",
    ]);
  });

  test("count Ansible tags as references, and no other line of a task", () => {
    const cited = (id, line) =>
      rule(id, [
        field("references", [`+reference AC-${id.at(-1)} (https://example.com)`]),
        field("ansible", [line]),
      ]);
    const rules = [...times(5, (at) => cited(`r${at}`, `+  - NIST-AC-${at}`)), cited("odd", "+  - IS_READY")];
    expect(headings(ofRules(rules))).toEqual([
      "changed odd: A title",
      "changed 5 rules: references, tags of the Ansible fix only",
    ]);
  });

  test("fold an edit that is repeated in the rules' own files", () => {
    const rules = times(6, (at) => rule(`r${at}`, [bash(at)], { causes: [own(`r${at}`)] }));
    const edits = times(6, (at) => edit(`r${at}/rule.yml`, [at < 5 ? `+name: r${at}` : "+other"]));
    expect(headings(ofRules(rules, { edits }))).toEqual([
      "changed 5 rules: Bash fix, by the same edit in each",
      "changed r5: A title",
    ]);
  });

  test("without causes, fold equal changes, wording and new rules, and no other fixes", () => {
    const rules = [
      ...times(5, (at) => rule(`text${at}`, [field("text", [`+${at}`])])),
      ...times(5, (at) => rule(`new${at}`, [], { state: "added" })),
      ...times(5, (at) => rule(`same${at}`, [bash("new")])),
      ...times(5, (at) => rule(`odd${at}`, [bash(at)])),
    ];
    expect(headings(ofRules(rules))).toEqual([
      "changed 5 rules: Bash fix, the same change in each",
      ...times(5, (at) => `changed odd${at}: A title`),
      "added 5 rules",
      "changed 5 rules: text only",
    ]);
  });

  test("a new product is one entry", () => {
    const rules = times(3, (at) => rule(`r${at}`, [], { state: "added" }));
    expect(headings(review([product("one", { state: "added", rules })]))).toEqual(["added one: ONE Linux"]);
  });
});

test("profiles that only turn other groups off are one line", () => {
  const profiles = times(2, (at) =>
    item(`p${at}`, [field("selections", [" a on", "+network off"])], { added: [], removed: [] }),
  );
  expect(headings(review([product("one", { profiles })]))).toEqual([
    "2 profiles with the same rules, and other groups turned off: p0, p1",
  ]);
});

describe("cuts", () => {
  test("show both sides of a long rewrite, and say what is missing", () => {
    const lines = [...times(40, (at) => `-old ${at}`), ...times(30, (at) => `+new ${at}`)];
    const result = ofRules([rule("a", [field("bash", lines)])]);
    expect(show(result)).toMatch(/-old 3\n +… 36 more lines\n +\+new 0\n[^]*\+new 3\n +… 26 more lines\n/);
    expect(show(result)).toMatch(/\nCut: long diffs\. --full shows everything\.$/);
    expect(show(result, true).match(/[-+](old|new) \d+/g)).toEqual(lines);
    expect(show(result, true)).not.toContain("Cut:");
  });

  test("never make distant lines look like neighbours", () => {
    const hunk = (at) => [" a", ` before ${at}`, `+new ${at}`, " b", " c", "@@"];
    const text = show(ofRules([rule("a", [field("bash", times(3, hunk).flat())])]));
    expect(text.replace(/\n {6}/g, "|")).toContain(
      "| before 0|+new 0|…| before 1|+new 1|…| before 2|+new 2\n",
    );
  });

  test("name every rule, and give the details of the first thirty", () => {
    const text = show(ofRules(times(40, (at) => rule(`r${at}`, [bash(at)]))));
    expect([text.match(/changed r\d/g).length, text.match(/-old/g).length]).toEqual([40, 30]);
    expect(text).toContain("Cut: details of later entries.");
  });

  test("keep the edited end of a long line", () => {
    const start = "word ".repeat(100);
    const text = show(ofRules([rule("a", [field("text", [`-${start}yes`, `+${start}no`])])]));
    expect(text).toMatch(/-….{40,60} yes\n +\+….{40,60} no\n/);
  });
});
