import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { isInstalledTable } from "../../../src/model/upstream/tables.ts";
import { useBrowser } from "../../support/browser.ts";
import { describeWith } from "../../support/tools.ts";
import { buildTree, makeTree, profile, rule, scratch, writeFiles } from "../../support/tree.ts";
import { disaManual, PRODUCT_WITH_REFERENCES } from "./disa.ts";

const STIG = "content/references/disa-stig-acme-v2r3-xccdf-manual.xml";
const CMAKE = "products/acme/CMakeLists.txt";

const FILES = {
  "products/acme/product.yml": PRODUCT_WITH_REFERENCES,
  "products/acme/profiles/base.profile": profile(["foo"]),
  "products/acme/profiles/stig.profile": profile([
    "foo",
    "bar",
    "plain",
    "var_wait=long",
    "foo.severity=high",
  ]),
  "content/guide/var_wait.var":
    "title: Wait\ndescription: How long.\ntype: number\noptions:\n  default: 5\n  long: 60\n",
  "content/guide/foo/rule.yml": `
    title: Foo &lt;script&gt;
    description: Wait <sub idref="var_wait"/> s.
    rationale: Why.
    severity: low
    ocil: Is <tt>wait</tt> &lt; <sub idref="var_wait"/>?
    ocil_clause: it is not
    identifiers:
      cce@acme: CCE-90829-3
    references:
      nist: AC-10
      srg: SRG-OS-1,SRG-OS-1
      stigid@acme: A-1
  `,
  "content/guide/bar/rule.yml": rule("references:\n  nist: CM-1,AC-2\n  srg: SRG-OS-1\n  stigid@acme: A-1\n"),
  "content/guide/plain/rule.yml": rule(),
  "content/guide/unselected/rule.yml": rule(
    "references:\n  nist: AC-3\n  srg: SRG-OS-2\n  stigid@acme: A-2\n",
  ),
  [STIG]: disaManual(["A-2", "A-1"]),
  "content/references/disa-os-srg-v3r9.xml": disaManual(["SRG-OS-9"]),
  "content/references/disa-os-srg-v3r10.xml": disaManual(["SRG-OS-1", "SRG-OS-2"]),
};

const build = (root, options = {}) => buildTree(root, { only: "tables", ...options });
const tablesIn = ({ out }) =>
  existsSync(join(out, "tables")) ? readdirSync(join(out, "tables")).sort() : [];
const errorsOf = ({ diagnostics }) =>
  diagnostics
    .filter(({ severity }) => severity === "error")
    .map(({ location, code, message, notes }) =>
      [`${location.file}:${location.line} ${code}: ${message}`, ...notes].join("; "),
    );

test("a tree that declares nothing gets the tables that its content supports, and no empty one", async () => {
  const bare = await build(makeTree());
  expect([bare.messages, tablesIn(bare)]).toEqual(["", []]);

  const tables = tablesIn(
    await build(
      makeTree({
        ...FILES,
        "controls/pol.yml":
          "id: pol\npolicy: P\ntitle: P\nreference_type: cui\ncontrols:\n  - id: one\n    rules: [foo]\n",
        "products/acme/profiles/base.profile": profile(["pol:all"]),
      }),
    ),
  );
  expect(tables.filter(isInstalledTable)).toEqual(
    [
      "cces",
      "cuirefs-base",
      "cuirefs",
      "nistrefs",
      "srgmap-flat",
      "srgmap",
      "srgrefs",
      "stig-testinfo",
      "stig",
      "stigidrefs",
    ].map((name) => `table-acme-${name}.html`),
  );
  expect(tables.filter((name) => !isInstalledTable(`tables/${name}`))).toEqual([
    "table-acme-stig-manual.html",
    "tables-acme-all.html",
  ]);
});

test("CMake calls choose the tables, also for a hidden profile and for a product that a layer derives", async () => {
  const lower = {
    ...FILES,
    "products/acme/profiles/old.profile": profile(["bar"], "hidden: true\n"),
    [CMAKE]: `
      set(PRODUCT "acme")
      ssg_build_product(\${PRODUCT})
      ssg_build_html_ref_tables("\${PRODUCT}" "table-\${PRODUCT}-{ref_id}refs" "cui;nist")
      ssg_build_html_profile_table("table-\${PRODUCT}-former" "\${PRODUCT}" "old" "nist")
      #ssg_build_html_stig_tables(\${PRODUCT})
    `,
  };
  const dir = scratch();
  writeFiles(join(dir, "lower"), lower);
  const layer = writeFiles(join(dir, "layer"), {
    "content.yml": "extends: ../lower\n",
    "products/child/product.yml": "product: child\nfull_name: Child\nextends: acme\n",
    "products/child/CMakeLists.txt": 'ssg_build_html_cce_table("child")\n',
  });
  const built = await build(layer, { products: ["child"] });
  expect(errorsOf(built)).toEqual([]);
  expect(tablesIn(built)).toEqual([
    "table-child-cces.html",
    "table-child-cuirefs.html",
    "table-child-former.html",
    "table-child-nistrefs.html",
    "tables-child-all.html",
  ]);
});

test("a declared table that cannot be made is reported at its call", async () => {
  const built = await build(
    makeTree({
      ...FILES,
      [STIG]: null,
      [CMAKE]: `
        ssg_build_html_stig_tables(acme)
        ssg_build_html_stig_tables_per_profile(acme "stog")
        ssg_build_html_ref_tables(acme "{ref_id}" "nits")
        ssg_build_html_profile_table("../up" acme stig nist)
        ssg_build_html_profile_table(acme)
      `,
    }),
  );
  expect(errorsOf(built)).toEqual([
    `${CMAKE}:1 missing-file: this table is made from DISA's disa-stig-acme-v*r*-xccdf-manual.xml, which is not in content/references`,
    `${CMAKE}:2 unknown-profile: "acme" has no profile "stog" to make this table from; did you mean "stig"?`,
    `${CMAKE}:3 unknown-reference: no reference "nits"; did you mean "nist"?`,
    `${CMAKE}:4 invalid-id: "../up" cannot be the name of a table; use letters, digits, "_", "." and "-"`,
    `${CMAKE}:5 invalid-value: this call needs the arguments NAME PRODUCT PROFILE REFERENCE`,
  ]);
  expect(tablesIn(built)).toEqual([]);
});

test("a rebuild sees a change to DISA's file", async () => {
  const root = makeTree(FILES);
  expect((await build(root)).read("tables/table-acme-stig.html")).toContain("1 of 2 requirements (50.00%)");
  writeFiles(root, { [STIG]: disaManual(["A-1"]) });
  expect((await build(root)).read("tables/table-acme-stig.html")).toContain("1 of 1 requirement (100.00%)");
});

describeWith(["chromium"], "in a browser", () => {
  const open = useBrowser();

  test("each table has its rows, and the search box filters them", async () => {
    const { out } = await build(
      makeTree({
        ...FILES,
        [CMAKE]: `
          ssg_build_product(acme)
          ssg_build_html_cce_table(acme)
          ssg_build_html_ref_tables(acme "table-acme-{ref_id}refs" nist)
          ssg_build_html_profile_table(table-acme-nistrefs-stig acme stig nist)
          ssg_build_html_srgmap_tables(acme)
          ssg_build_html_stig_tables(acme)
          ssg_build_html_stig_tables_per_profile(acme stig)
        `,
      }),
    );
    const page = await open(join(out, "tables/tables-acme-all.html"));
    const shownRows = () =>
      page.$$eval("tbody > tr:not([hidden])", (rows) =>
        rows.map((row) =>
          [...row.cells].map((cell) => cell.textContent.replace(/\s+/g, " ").trim()).join(" | "),
        ),
      );
    const rowsOf = async (name) => {
      await page.goto(new URL(`table-acme-${name}.html`, page.url()).href);
      return shownRows();
    };
    await page.fill("input", "srg-os");
    expect(await shownRows()).toEqual(["SRG-OS-1 | bar foo", "SRG-OS-2 | unselected"]);

    const foo = "Foo <script> foo high CCE-90829-3";
    const question = "Is wait < 60? Is it the case that it is not?";
    expect(await rowsOf("cces")).toEqual(["CCE-90829-3 | Foo <script> foo low | Wait 5 s. | Why."]);
    expect(await rowsOf("nistrefs")).toEqual([
      "AC-2 CM-1 | A rule bar low | What. | Why.",
      "AC-3 | A rule unselected low | What. | Why.",
      "AC-10 | Foo <script> foo low CCE-90829-3 | Wait 5 s. | Why.",
    ]);
    expect(await rowsOf("nistrefs-stig")).toEqual([
      "AC-2 CM-1 | A rule bar low | What. | Why. | ",
      `AC-10 | ${foo} | Wait 60 s. | Why. | var_wait = 60`,
      " | A rule plain low | What. | Why. | ",
    ]);
    expect((await rowsOf("stig-testinfo"))[1]).toBe(
      `${foo} | Wait 60 s. | Why. | ${question} | SRG SRG-OS-1 NIST-800-53 AC-10`,
    );
    expect(await rowsOf("stig")).toEqual([
      `A-1 V-2 SRG-OS-1 CCI-1 CCI-2 | Title of A-1 high | A rule bar low Rationale Why. Fix What. ${foo} Rationale Why. Fix Wait 60 s. Manual check ${question}`,
      "A-2 V-1 SRG-OS-1 CCI-1 CCI-2 | Title of A-2 high | No rule",
    ]);
    expect((await rowsOf("stig-manual"))[0]).toBe(
      "A-2 V-1 SRG-OS-1 CCI-1 CCI-2 SV-1r1_rule | Title of A-2 high | Q & A. | Look. | Remove <user>.",
    );
    expect(await page.textContent("h1")).toBe("Acme Guide, V2R3");

    const [first, second] = [1, 2].map(
      (number) => `SRG-OS-${number} CCI-1 CCI-2 | Title of SRG-OS-${number} Q & A.`,
    );
    expect(await rowsOf("srgmap")).toEqual([
      `${first} | A rule bar low What. ${foo} Wait 60 s.`,
      `${second} | No rule`,
    ]);
    const steps = "Check Look. Fix Remove <user>.";
    expect(await rowsOf("srgmap-flat")).toEqual([
      `${first} | ${steps} | A rule bar low | What. | `,
      `${first} | ${steps} | ${foo} | Wait 60 s. | ${question}`,
      `${second} | ${steps} | No rule |  | `,
    ]);
  });
});
