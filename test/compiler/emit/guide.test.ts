import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { PACKAGE_ROOT } from "../../../src/base/package-root.ts";
import { useBrowser } from "../../support/browser.ts";
import { variable } from "../../support/stream.ts";
import { describeWith } from "../../support/tools.ts";
import { buildTree, makeTree, profile, rule, scratch } from "../../support/tree.ts";

const guide = (name, product = "acme") => `guides/ssg-${product}-guide-${name}.html`;
const anchor = (id) => `[id="xccdf_org.ssgproject.content_rule_${id}"]`;
const described = (text, more) => rule(more).replace("What.", () => JSON.stringify(text));

const FILES = {
  "content/guide/limits/group.yml": "title: Limits\ndescription: About limits.\n",
  "content/guide/limits/var_tries.var": variable(),
  "content/guide/limits/tries/rule.yml": described('Allow <sub idref="var_tries"/> tries.'),
  "content/guide/limits/tries/bash/shared.sh":
    "# platform = multi_platform_all\ntries='(bash-populate var_tries)'\necho \"$tries\" </dev/null >/etc/tries.conf\n",
  "content/guide/bar/rule.yml": rule("identifiers:\n  cce: CCE-80901-2\n"),
  "controls/law.yml": `
    id: law
    title: The Law
    controls:
      - { id: L1, title: Whole, status: automated, rules: [tries] }
      - { id: L2, title: Half, status: automated, rules: [foo, bar] }
      - { id: L3, title: None, status: automated, rules: [bar] }
      - { id: L4, title: Paper, status: manual }
  `,
  "products/acme/profiles/base.profile": profile(["foo", "law:L1"]),
  "products/acme/profiles/strict.profile": profile(
    ["bar", "var_tries=strict", "foo.severity=high"],
    "extends: base\n",
  ),
};

async function built(files = FILES, options = {}) {
  const result = await buildTree(makeTree(files), options);
  expect(result.ok, result.messages).toBe(true);
  return result;
}

test("the same tree gives the same guides, wherever and whenever it is built", async () => {
  const [first, second] = [await built(), await built(FILES, { time: new Date() })];
  for (const name of ["base", "strict", "index"])
    expect(second.read(guide(name))).toBe(first.read(guide(name)));
});

test("--only datastream writes no guide", async () => {
  const { out } = await built(FILES, { only: "datastream" });
  expect(existsSync(join(out, "guides"))).toBe(false);
});

describeWith(["chromium"], "guides in a browser", () => {
  const open = useBrowser();
  const openGuide = async (name, files, options) =>
    open(join((await built(files)).out, guide(name)), options);
  const shownRules = (page) => page.locator("article:visible .labels code").allTextContents();

  async function openStarter(options) {
    const { out, ok, messages } = await buildTree(PACKAGE_ROOT, { out: scratch(), products: ["rhel9"] });
    expect(ok, messages).toBe(true);
    return open(join(out, guide("baseline", "rhel9")), options);
  }

  test.each([
    ["base", "5", "low", ["foo", "tries"]],
    ["strict", "1", "high", ["bar", "foo", "tries"]],
  ])("%s shows its own rules, values and severities", async (name, tries, severity, rules) => {
    const page = await openGuide(name);
    expect((await shownRules(page)).sort()).toEqual(rules);
    expect(await page.locator(`${anchor("foo")} [data-severity]`).innerText()).toBe(severity);
    expect(await page.locator(`${anchor("tries")} > .prose`).innerText()).toBe(`Allow ${tries} tries.`);
    const fix = page.locator(`${anchor("tries")} pre`);
    expect(await fix.isVisible()).toBe(false);
    await page.getByText("Bash fix").click();
    expect(await fix.innerText()).toContain(`tries='${tries}'\necho "$tries" </dev/null >/etc/tries.conf`);
  });

  test("the index leads to each guide and back, even for a profile called index", async () => {
    const page = await openGuide("index", { "products/acme/profiles/index.profile": profile(["foo"]) });
    expect(await shownRules(page)).toEqual(["base", "index"]);
    await page.locator("article a").last().click();
    await page.waitForSelector(anchor("foo"));
    await page.getByRole("link", { name: "Acme Linux" }).click();
    await page.waitForSelector("#profiles");
  });

  test("search finds rules by CCE, severity and fix, and hides empty groups", async () => {
    const page = await openGuide("strict");
    for (const [words, id] of [
      ["cce-80901", "bar"],
      ["severity:high", "foo"],
      ["allow /etc/tries.conf", "tries"],
    ]) {
      await page.getByRole("searchbox").fill(words);
      expect(await shownRules(page)).toEqual([id]);
      expect(await page.getByRole("heading", { name: "Limits" }).isVisible()).toBe(id === "tries");
    }
  });

  test.each([
    ["base", ["covered", "partly covered", "not selected", "without rules"]],
    ["strict", ["covered", "covered", "covered", "without rules"]],
  ])("%s says how much of each control it covers, and links to the rules", async (name, states) => {
    const page = await openGuide(name);
    expect(await page.locator("[data-state]").allTextContents()).toEqual(states);
    await page.getByRole("searchbox").fill("nothing has this");
    await page.getByText("Controls of The Law").click();
    await page.getByRole("link", { name: "tries", exact: true }).click();
    expect(await page.locator(`${anchor("tries")}:target`).isVisible()).toBe(true);
  });

  test("hostile text stays text", async () => {
    const closing = "</title></pre></script><img src=x onerror=alert(1)>";
    const markup = `<script>alert(1)</script><style>*{display:none}</style><img src="x" onerror="alert(1)"/>
      <svg onload="alert(1)"><constructor>kept</constructor></svg><iframe srcdoc="x"/><meta http-equiv="refresh" content="0"/>
      <b onclick="alert(1)" style="color:red" id="rules">bold</b> <a href=" JavaScript:alert(1)">bad</a>
      <a href="data:text/html,x">worse</a> <a href="https://example.org/&quot;x" onclick="alert(1)">good</a>
      <ol start="1&quot; onclick=&quot;x"/>&lt;script&gt;`;
    const page = await openGuide("base", {
      "content/guide/g/group.yml": `title: "${closing}"\ndescription: What.\n`,
      "content/guide/foo/rule.yml": null,
      "content/guide/g/var_x.var": variable("string").replace("default: 5", `default: "${closing}"`),
      "content/guide/g/foo/rule.yml": described(`${markup} <sub idref="var_x"/>`),
      "content/guide/g/foo/bash/shared.sh": `# platform = multi_platform_all\necho '${closing}'\n`,
      "products/acme/profiles/base.profile": profile(["foo"], "reference: javascript:alert(1)\n"),
    });
    const prose = page.locator("article > .prose");
    const elements = await prose.evaluate((root) =>
      [...root.querySelectorAll("*")].map((node) => [node.localName, ...node.getAttributeNames()].join(" ")),
    );
    expect(elements).toEqual(["b", "a href rel", "ol start", "var title"]);
    expect((await prose.innerText()).replace(/\s+/g, " ")).toBe(
      `kept bold bad worse good <script> ${closing}`,
    );
    expect(await page.locator("h2").innerText()).toBe(closing);
    expect(await page.locator("article pre").textContent()).toContain(closing);
    expect(await page.locator("script, img, a[href^=javascript]").count()).toBe(1);
  });

  test("variants stand together, each with its platform", async () => {
    const page = await openStarter();
    const split = await page.locator(`${anchor("sshd_set_keepalive")} article`).allInnerTexts();
    expect(split).toEqual([
      expect.stringMatching(/variant zero_disconnects.*package\[openssh-server\]<8\.2/s),
      expect.stringMatching(/variant zero_disables.*package\[openssh-server\]>=8\.2/s),
    ]);
    expect(await page.locator(anchor("sshd_do_not_permit_user_env")).innerText()).toContain(
      "one_file where package[openssh-server]<8.2\ndrop_in where package[openssh-server]>=8.2",
    );
  });

  test("nothing is wider than a phone, even when all is unfolded", async () => {
    const page = await openStarter({ viewport: { width: 320, height: 640 } });
    await page.locator("details").evaluateAll((all) => all.forEach((details) => (details.open = true)));
    expect(await page.locator("html").evaluate((root) => root.scrollWidth)).toBe(320);
  });

  test("print has the controls, and only the fixes that were opened", async () => {
    const page = await openGuide("base");
    const printed = async () => {
      await page.emulateMedia({ media: "print" });
      await page.evaluate("dispatchEvent(new Event('beforeprint'))");
      const text = await page.locator("body").innerText();
      expect(await page.getByRole("searchbox").isVisible()).toBe(false);
      await page.evaluate("dispatchEvent(new Event('afterprint'))");
      await page.emulateMedia({ media: "screen" });
      return text;
    };
    expect(await printed()).toContain("L2 Half");
    expect(await printed()).not.toContain("Bash fix");
    await page.getByText("Bash fix").click();
    expect(await printed()).toContain("/etc/tries.conf");
  });
});
