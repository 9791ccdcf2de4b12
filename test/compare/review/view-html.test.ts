import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { reviewPage } from "../../../src/compare/review/view/html.ts";
import { useBrowser } from "../../support/browser.ts";
import { describeWith } from "../../support/tools.ts";
import { scratch } from "../../support/tree.ts";
import * as make from "./view-fixtures.ts";

const { field, lostFix, product, review, rule, times } = make;

function fileOf(result) {
  const file = join(scratch(), "review.html");
  writeFileSync(file, reviewPage(result));
  return file;
}

const headings = (page) => page.locator(".heading:visible").allTextContents();

describeWith(["chromium"], "a review in a browser", () => {
  const open = useBrowser();

  test("filters by product, profile, kind and text, together", async () => {
    const page = await open(fileOf(make.mixedReview()));
    const choose = (name, label) => page.getByRole("combobox", { name }).selectOption({ label });
    await choose("Product", "two");
    expect(await headings(page)).toEqual([
      "the ansible fix of audit is gone",
      "audit: A title",
      "1 changed, though own files were not touched: two",
    ]);
    await choose("Kind of change", "break");
    await choose("Profile", "base");
    expect(await headings(page)).toEqual(["the ansible fix of audit is gone"]);
    expect(await page.locator("h2:visible").allTextContents()).toEqual(["Breaks"]);

    await choose("Product", "one");
    await choose("Kind of change", "fix");
    await choose("Profile", "strict");
    await page.getByRole("searchbox").fill("s/3//");
    expect(await headings(page)).toEqual(["6 rules: Bash fix, through set_option", "option_3: A title"]);
    expect(await page.getByRole("status").textContent()).toMatch(/^1 of \d+$/);

    // The edit is closed, and hidden by the filters.
    await page.getByRole("link", { name: "macros.jinja:21" }).first().click();
    await page.getByText("-unrelated").waitFor();
  });

  test("without scripts, every folded id and every line can be reached", async () => {
    const lines = times(100, (at) => `+line ${at}`);
    const breaks = times(50, (at) => lostFix(`rule_${at}`, ["one"]));
    const result = review([product("one", { rules: [rule("long", [field("bash", lines)])] })], { breaks });
    const page = await open(fileOf(result), { javaScriptEnabled: false });
    expect(await page.getByRole("searchbox").count()).toBe(0);
    await page.getByText("Each of the 50 entries").click();
    expect((await headings(page)).slice(1, 51)).toEqual(
      times(50, (at) => `the ansible fix of rule_${at} is gone`),
    );
    await page.getByText("100 lines").click();
    expect((await page.locator("pre:visible").innerText()).trim().split("\n")).toEqual(lines);
  });

  test("text from the tree stays text, and fits a phone", async () => {
    const markup = `</title></pre></select>"'><img src=x onerror=alert(1)><script>alert(2)</script> &amp;`;
    const page = await open(fileOf(make.reviewFilledWith(markup)), { viewport: { width: 375, height: 700 } });
    expect(await page.locator("img, script").count()).toBe(1);
    expect(await page.title()).toBe(`Review of ${markup} → ${markup}`);
    await page.getByRole("combobox", { name: "Profile" }).selectOption({ label: markup });
    expect(await headings(page)).toContain(`${markup}: ${markup}`);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
  });
});
