import { execFileSync } from "node:child_process";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { PROCESS_LIMIT_MS } from "./time-limits.ts";
import { requireDeclared } from "./tools.ts";

/** For one step, such as a click. A step that looks for a missing element fails only after this long. */
const PAGE_LIMIT_MS = 120_000;

function launchChromium() {
  return chromium.launch({
    executablePath: execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim(),
    timeout: PROCESS_LIMIT_MS,
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--no-first-run",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
    ],
  });
}

/**
 * One Chromium for a suite; gives a function that opens a file in it. The test fails if the page asks for
 * anything but a page on disk, opens a dialog or logs an error, as a breach of its policy does.
 */
export function useBrowser() {
  let browser;
  beforeAll(async () => void (browser = await launchChromium()));
  afterAll(() => browser?.close());

  return async (file, options = {}) => {
    requireDeclared("chromium");
    const page = await browser.newPage({ offline: true, ...options });
    page.setDefaultTimeout(PAGE_LIMIT_MS);
    const problems = [];
    page.on("request", (request) => {
      if (!request.isNavigationRequest() || !request.url().startsWith("file:"))
        problems.push(`request: ${request.url()}`);
    });
    page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
    page.on("pageerror", (error) => problems.push(error.message));
    page.on("dialog", (dialog) => {
      problems.push(`dialog: ${dialog.message()}`);
      return dialog.dismiss();
    });
    onTestFinished(async () => {
      await page.close();
      expect(problems).toEqual([]);
    });
    await page.goto(pathToFileURL(file).href);
    return Object.assign(page, { problems });
  };
}
