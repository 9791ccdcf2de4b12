import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { scratch, writeFiles } from "../support/tree.ts";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** Inline links and images, reference definitions, and HTML attributes. */
const LINK = /\]\(([^\s)]+)[^)]*\)|^\[[^\]^]+\]: +(\S+)|\b(?:href|src)="([^"]+)"/gm;

const proseOf = (file) => readFileSync(file, "utf8").replace(/^ *(`{3,})[^]*?^ *\1$/gm, "");

/** The anchors that GitHub gives a page's headings. A repeated one is numbered. */
function anchorsOf(file) {
  const slugs = [...proseOf(file).matchAll(/^#+ +(.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/\]\([^)]*\)|[^\p{L}\p{N}_ -]/gu, "")
      .replaceAll(" ", "-"),
  );
  return slugs.map((slug, index) => {
    const earlier = slugs.slice(0, index).filter((each) => each === slug).length;
    return earlier === 0 ? slug : `${slug}-${earlier}`;
  });
}

function brokenLinks(file) {
  const text = proseOf(file).replace(/(`+)[^]*?\1/g, "");
  return [...text.matchAll(LINK)]
    .map(([, inline, reference, html]) => inline ?? reference ?? html)
    .filter((link) => !/^[a-z]+:/.test(link))
    .filter((link) => {
      const [path, anchor] = link.split("#").map(decodeURIComponent);
      const target = path === "" ? file : join(dirname(file), path);
      if (!existsSync(target)) return true;
      return anchor !== undefined && target.endsWith(".md") && !anchorsOf(target).includes(anchor);
    });
}

test("a missing file or heading is found, and code is not read as links", () => {
  const root = writeFiles(scratch(), {
    "a.md": "# A\n[1](#a) [2](b.md#the-diff-1) [3](b.md#no) ![4](c.png) `[5](d.md)` [6](https://example.org)",
    "b.md": "# The `diff`\n## The diff?\n```sh\n# no\n```\n",
  });
  expect(brokenLinks(join(root, "a.md"))).toEqual(["b.md#no", "c.png"]);
});

const pages = readdirSync(join(ROOT, "docs"), { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".md"))
  .map((name) => `docs/${name}`);

test.each(["README.md", ...pages])("the relative links of %s resolve", (page) => {
  expect(brokenLinks(join(ROOT, page))).toEqual([]);
});
