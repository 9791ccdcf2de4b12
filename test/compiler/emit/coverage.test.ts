import { expect, test } from "vitest";
import { writeCsv } from "../../../src/compiler/emit/csv.ts";
import { fileCheck } from "../../support/stream.ts";
import { buildTree, makeTree, profile, rule } from "../../support/tree.ts";

test("the table says what is checked, fixed and selected for each control", async () => {
  const built = await buildTree(
    makeTree({
      "content/guide/foo/oval/shared.xml": fileCheck("foo", "/etc/passwd"),
      "content/guide/foo/bash/shared.sh": "# platform = multi_platform_all\ntrue\n",
      "content/guide/bar/rule.yml": rule(),
      "content/guide/bar/puppet/shared.pp": "# platform = multi_platform_all\ninclude bar\n",
      "content/guide/spare/rule.yml": rule(),
      "controls/law.yml": `
        id: law
        title: Law
        levels: [{id: low}, {id: high}]
        controls:
          - {id: A, title: '=1+1, "so"', status: automated, levels: [low], rules: [foo, bar]}
          - {id: B, title: Spare, status: partial, levels: [high], rules: [spare]}
          - {id: C, title: Guards, status: manual, levels: [low, high]}
        `,
      "products/acme/profiles/full.profile": profile(["law:all:low"]),
    }),
  );
  expect(built.messages).toBe("");
  expect(built.read("tables/acme-control-coverage.csv").split("\r\n")).toEqual([
    '"policy","control","title","status","levels","rule_count","checked_count","fixed_count","rules","rules_with_check","rules_with_bash","rules_with_ansible","rules_with_other_fixes","rules_not_built","profiles_complete","profiles_partial"',
    `"law","A","'=1+1, ""so""","automated","low","2","1","2","bar foo","foo","foo","","bar:puppet","","full","base"`,
    '"law","B","Spare","partial","high","1","0","0","spare","","","","","spare","",""',
    '"law","C","Guards","manual","low high","0","0","0","","","","","","","",""',
    "",
  ]);
});

test.each(["=A1", "+1", "-1", "@SUM(A1)", "  =A1", "\tx", "\rx", "＝A1"])("%j is no formula", (text) => {
  expect(writeCsv([[text]])).toBe(`"'${text}"\r\n`);
});

test("nor is a part of a cell, for a spreadsheet that splits at semicolons", () => {
  expect(writeCsv([["a;=A1", "a; b-c"]])).toBe(`"a;'=A1","a; b-c"\r\n`);
});
