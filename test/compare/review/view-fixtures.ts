// Small reviews for the tests of the views.

export const BASE = "0123456789abcdef0123456789abcdef01234567";

export const field = (name, lines, state = "changed") => ({ field: name, state, lines });

export const item = (id, differences, more = {}) => ({
  id,
  state: "changed",
  fields: differences.map(({ field }) => field),
  differences,
  causes: [],
  ...more,
});

export const rule = (id, differences, more = {}) =>
  item(id, differences, { title: "A title", profiles: ["base"], ...more });

export const product = (id, more = {}) => ({
  id,
  fullName: `${id.toUpperCase()} Linux`,
  state: "changed",
  touched: true,
  ...{ rules: [], profiles: [], variables: [], groups: [], benchmark: [] },
  ...more,
});

export const failed = (id, message) =>
  product(id, {
    state: "failed",
    failure: { side: "head", diagnostics: [{ severity: "error", code: "yaml", message, notes: [] }] },
  });

export const edit = (file, lines, more = {}) => ({ file, state: "changed", effective: true, lines, ...more });

export const lostFix = (subject, products, more = {}) => ({
  check: "fix-removed",
  breaking: true,
  kind: "rule",
  subject,
  detail: "ansible",
  message: `the ansible fix of "${subject}" is gone`,
  rules: [subject],
  products,
  ...more,
});

export const departure = (subject, rules, products) => ({
  check: "selection-changed",
  breaking: false,
  kind: "profile",
  subject,
  detail: "no longer runs",
  message: `the profile "${subject}" no longer runs some rules`,
  rules,
  products,
});

export const review = (products, more = {}) => ({
  base: BASE,
  head: "working tree",
  ok: true,
  compared: products.map(({ id }) => id),
  products,
  ...{ breaks: [], losses: [], tests: [], edits: [] },
  ...more,
});

export const times = (amount, make) => Array.from({ length: amount }, (_, at) => make(at));

/** A branch that means to change `one`, takes a fix from `two` on the way, edits a macro, and breaks `three`. */
export function mixedReview() {
  const own = { causes: [{ file: "guide/audit/ansible.yml", line: 1, own: true }] };
  const byMacro = {
    causes: [{ file: "macros.jinja", line: 21, names: ["set_option"] }],
    profiles: ["strict"],
  };
  const swept = times(6, (at) =>
    rule(`option_${at}`, [field("bash", [" set -e", `-sed -i s/${at}//`, `+sed -E -i s/${at}//`])], byMacro),
  );
  return review(
    [
      product("one", {
        rules: [rule("audit", [field("ansible", ["+- name: Audit"], "added")], own), ...swept],
        profiles: [
          item("base", [field("selections", ["-ssh on", "+network off"])], { added: [], removed: ["ssh"] }),
        ],
      }),
      failed("three", "a tab cannot indent"),
      product("two", {
        touched: false,
        rules: [rule("audit", [field("ansible", ["-- name: Audit"], "removed")], own)],
      }),
    ],
    {
      ok: false,
      compared: ["four", "one", "three", "two"],
      breaks: [lostFix("audit", ["two"])],
      losses: [departure("base", ["ssh"], ["one"])],
      tests: [{ rule: "audit", products: ["one"], reasons: ["fix"] }],
      edits: [
        edit("README.md", [], { effective: false }),
        edit("guide/audit/ansible.yml", ["@@ -1,1 +1,1 @@", "-# platform = two", "+# platform = one"]),
        edit("macros.jinja", [
          ...["@@ -1,1 +1,1 @@", "-unrelated", "+edit"],
          ...["@@ -20,2 +20,2 @@", " macro set_option", "-sed -i", "+sed -E -i"],
        ]),
      ],
    },
  );
}

/** Has `text` in every place that a tree can fill. */
export function reviewFilledWith(text) {
  const lines = ["@@ -1,1 +1,1 @@", ` ${text}`, `-${text}`, `+${text}`];
  const causes = [{ file: text, line: 1, names: [text] }];
  const changed = rule(text, [field(text, lines)], { title: text, profiles: [text], causes });
  return review(
    [
      product(text, {
        rules: [changed],
        profiles: [item(text, [], { added: [text], removed: [] })],
        benchmark: [field("platform", lines)],
      }),
      product("new", { state: "added", fullName: text, rules: [rule(text, [], { state: "added" })] }),
      failed("broken", text),
    ],
    {
      base: text,
      head: text,
      breaks: [lostFix(text, [text], { accepted: text, message: text })],
      losses: [departure(text, [text], [text])],
      tests: [{ rule: text, products: [text], reasons: ["fix"] }],
      edits: [edit(text, lines), edit(`${text}2`, [], { effective: false })],
    },
  );
}
