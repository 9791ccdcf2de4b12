import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { html, link, localLink, rawTextElement } from "../../src/base/html/markup.ts";
import { fileOf } from "../../src/history/report/frame.ts";
import { timeAxis } from "../../src/history/report/time-axis.ts";
import { useBrowser } from "../support/browser.ts";
import { content } from "../support/cli.ts";
import { makeRepository } from "../support/git.ts";
import { describeWith } from "../support/tools.ts";
import { makeTree, rule, scratch, writeFiles } from "../support/tree.ts";
import { makeEpisodes } from "./episodes-fixture.ts";

const MARKUP = `</title></svg></script>"'><img src=x onerror=alert(1)><script>alert(2)</script> &amp;`;

const COMPONENTS = {
  "content/guide/bar/rule.yml": rule(),
  "content/components/other.yml": "name: other\npackages: [libother]\nrules: [bar]\n",
  "content/components/daemon.yml": `
    name: daemon
    packages: [daemon-server]
    rules: [foo]
    changelog:
      - {id: late-change, version: "10.0", kind: feature-added, summary: Late., rules: [foo]}
      - {id: early-change, version: "9.1", kind: option-renamed, summary: Early., rules: [foo]}
      - A plain <b>sentence</b>.
    `,
};

/** Gives the path of a component's page. */
function report(root, ...args) {
  const { status, stderr } = content(root, ["changes", "report", ...args]);
  expect(status, stderr).toBe(0);
  return (name) => join(root, "build/changes", name ? fileOf(name) : "index.html");
}

function reportWithHistory() {
  const { root, git, commit, pullRequest } = makeRepository(makeTree());
  const edit = (note) => ({ "content/guide/foo/rule.yml": rule(`# ${note}\n`) });
  git("remote", "add", "origin", "https://github.com/example/content.git");
  commit("Start");
  commit("Describe the components", COMPONENTS);
  pullRequest(7, "Follow early-change", edit(1));
  git("tag", "v1.0.0");
  pullRequest(8, MARKUP, edit(2));
  pullRequest(9, `Unbroken${"x".repeat(300)}`, edit(3));
  pullRequest(10, "Deselect", {
    "products/acme/profiles/base.profile": "title: A\ndescription: B\nselections: [bar]\n",
  });
  return report(root);
}

const visible = (page, selector) => page.locator(`${selector}:visible`).allInnerTexts();

describe("markup", () => {
  test("escapes values once, in text and in attributes", () => {
    const value = `<'&">\0\u202e`;
    const escaped = "&lt;&#39;&amp;&quot;&gt;\ufffd\ufffd";
    expect(String(html`<p title="${value}">${[html`<b>${value}</b>`, 0, false, null]}</p>`)).toBe(
      `<p title="${escaped}"><b>${escaped}</b>0</p>`,
    );
  });

  test.each(["javascript:alert(1)", " JaVa\nScript:alert(1)", "data:text/html,x", "//example.org", "", null])(
    "makes no link to %j",
    (address) => expect(String(link(address, "<x>"))).toBe("&lt;x&gt;"),
  );

  test("keeps passwords out of links, and local links local", () => {
    expect(String(link("https://me:secret@example.org/a", "x"))).toBe(
      '<a href="https://example.org/a" rel="noreferrer">x</a>',
    );
    expect(String(localLink({ file: "javascript:x" }, "x"))).toBe('<a href="javascript%3Ax">x</a>');
  });

  test("refuses a script that would end its own element", () => {
    expect(() => rawTextElement("script", '"</SCRIPT>"')).toThrow("cannot stand inside a page");
  });
});

test.each([
  [["2020-05-05"], ["2020-05-04", "2020-05-05", "2020-05-06"]],
  [
    ["2020-04-20", "2020-01-10"],
    ["2020-02", "2020-03", "2020-04"],
  ],
  [
    ["2020-06-01", "2023-06-01"],
    ["2021", "2022", "2023"],
  ],
])("marks the time axis of %j", (dates, labels) => {
  expect(timeAxis(dates).ticks.map(({ label }) => label)).toEqual(labels);
});

describe("the folder of a report", () => {
  test("loses the page of a component that is gone, and nothing else", () => {
    const root = makeTree({ ...COMPONENTS, "build/changes/component-notes.html": "mine" });
    expect(existsSync(report(root)("other"))).toBe(true);
    report(writeFiles(root, { "content/components/other.yml": null }));
    expect(readdirSync(join(root, "build/changes"))).toEqual([
      "component-daemon.html",
      "component-notes.html",
      "index.html",
    ]);
  });

  test("keeps somebody else's index.html", () => {
    const root = makeTree({ ...COMPONENTS, "site/index.html": "mine" });
    const { status, stderr } = content(root, ["changes", "report", "--out", "site"]);
    expect([status, readFileSync(join(root, "site/index.html"), "utf8")]).toEqual([2, "mine"]);
    expect(stderr).toContain("index.html is not part of a report");
  });

  test("has a plain file name for any component", () => {
    expect(fileOf("../A b")).toBe("component-..~2f~~41~~20~b.html");
  });
});

describeWith(["chromium", "git"], "a report in a browser", () => {
  const open = useBrowser();

  test("finds a component by its package, and a change by its words", async () => {
    const page = await open(reportWithHistory()());
    await page.getByRole("searchbox").fill("DAEMON-server");
    expect(await visible(page, ".cards a")).toEqual(["daemon"]);
    await page.getByRole("link", { name: "daemon" }).click();
    await page.waitForLoadState();

    const search = page.locator("#history input");
    await search.fill("v1.0.0 follow");
    expect(await visible(page, "#history bdi")).toEqual(["Follow early-change"]);
    expect(await page.locator("#history output").innerText()).toMatch(/^1 of \d$/);
    expect(await page.getByRole("link", { name: "#7", exact: true }).getAttribute("href")).toBe(
      "https://github.com/example/content/pull/7",
    );

    await search.fill("deselect");
    expect(await visible(page, "#history bdi")).toEqual(["Deselect"]);
    await page.locator(".timeline .reaction circle").click();
    expect(await visible(page, ":target bdi")).toEqual(["Follow early-change"]);
    expect(await visible(page, "#history bdi")).not.toContain("Deselect");
  });

  test("leads with the busiest component, and draws its episodes as labelled spans", async () => {
    const page = await open(report(makeEpisodes().root)(), { viewport: { width: 360, height: 700 } });
    expect(await visible(page, ".cards a")).toEqual(["daemon", "apart"]);
    await page.getByRole("link", { name: "daemon" }).click();
    await page.waitForLoadState();
    expect(await page.locator(".episode text").allTextContents()).toEqual(["IdleCount", "daemon.conf.d"]);
    const [first, second] = await Promise.all(
      [0, 1].map((at) => page.locator(".episode rect").nth(at).boundingBox()),
    );
    expect(first.x + first.width).toBeLessThan(second.x);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(360);
    await page.locator(".episode rect").last().click();
    expect(await visible(page, ":target summary code")).toEqual(["daemon.conf.d"]);
  });

  test("draws versions in order, reactions and releases, and keeps commit text as text", async () => {
    const page = await open(reportWithHistory()("daemon"));
    expect(await page.locator(".timeline .version").allTextContents()).toEqual(["9.1", "10.0"]);
    expect(await page.locator(".timeline .open title").allTextContents()).toEqual(["10.0: Late."]);
    expect(await page.locator(".timeline path").count()).toBe(1);
    expect(await page.locator(".timeline text").allTextContents()).toContain("v1.0.0");

    expect(await visible(page, "#history bdi")).toContain(MARKUP);
    expect(await page.locator(".timeline title").allTextContents()).toContainEqual(
      expect.stringContaining(MARKUP),
    );
    expect(await page.locator("#declared").innerText()).toContain("A plain <b>sentence</b>.");
    expect(await page.locator("img, script").count()).toBe(1);
  });

  test("does not scroll sideways on a phone", async () => {
    const pageOf = reportWithHistory();
    for (const file of [pageOf(), pageOf("daemon")]) {
      const page = await open(file, { viewport: { width: 320, height: 640 } });
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);
    }
  });

  test("shows the starter content with no history, also without scripts", async () => {
    const page = await open(report(scratch())("openssh"), { javaScriptEnabled: false });
    expect(await page.locator(".timeline .version").allTextContents()).toContain("8.7");
    expect(await page.locator("#rule-sshd_disable_keyboard_interactive .variants li").count()).toBe(2);
    expect(await visible(page, "#controls li")).not.toEqual([]);
    expect(await visible(page, ".search")).toEqual([]);
  });

  test("says that history is missing, prints light, and runs no script but its own", async () => {
    const page = await open(report(makeTree(COMPONENTS))("daemon"), { colorScheme: "dark" });
    expect(await visible(page, ".warning")).toEqual([expect.stringMatching(/git|history/i)]);

    const paper = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    expect(await paper()).toBe("rgb(16, 20, 26)");
    await page.emulateMedia({ media: "print" });
    expect(await paper()).toBe("rgb(255, 255, 255)");

    const ran = await page.evaluate(() => {
      document.body.append(Object.assign(document.createElement("script"), { text: "window.ran = true" }));
      return "ran" in window;
    });
    expect(ran).toBe(false);
    await expect.poll(() => page.problems).toEqual([expect.stringContaining("Content Security Policy")]);
    page.problems.length = 0;
  });
});
