import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { writeCsv } from "../../src/compiler/emit/csv.ts";
import { fillFix, Unexportable } from "../../src/delivery/kubernetes/go-template.ts";
import { readCommits, readDiffs } from "../../src/history/indexing/commits.ts";
import { parseReferences } from "../../src/model/parameters/references.ts";
import { parseEntry } from "../../src/model/selection-entry.ts";
import { evaluate, TemplateError } from "../../src/syntax/jinja/index.ts";
import { parseHeader } from "../../src/testing/scenario.ts";
import { makeRepository } from "../support/git.ts";
import { describeWith } from "../support/tools.ts";
import { buildTree, makeTree, profile, rule } from "../support/tree.ts";

const SEED = 9;
const holds = (arbitrary, check) => fc.assert(fc.property(arbitrary, check), { seed: SEED, numRuns: 500 });
const sample = (arbitrary, numRuns) => fc.sample(arbitrary, { seed: SEED, numRuns });
/** Text made of the pieces that mean something to a parser. */
const soup = (...pieces) => fc.string({ unit: fc.constantFrom(...pieces), maxLength: 12 });
const word = fc.stringMatching(/^[a-z][a-z0-9_]{0,8}$/);

describe("selections", () => {
  const entry = soup("foo", "all", "severity", "high", "!", "=", ".", ":", " ", "__proto__", "é");

  test("an entry loses nothing", () => {
    holds(entry, (text) => {
      const { kind, remove, rule, attribute, value, variable, selector, policy, request } = parseEntry(
        text,
        () => false,
      );
      const spelling = {
        rule,
        refinement: `${rule}.${attribute}=${value}`,
        variable: `${variable}=${selector}`,
        controls: `${policy}:${request}`,
      };
      expect((remove ? "!" : "") + spelling[kind]).toBe(text);
    });
  });

  test("a build reports bad entries in their profile", async () => {
    const profiles = sample(entry, 150).map((text, at) => [
      `products/acme/profiles/p${at}.profile`,
      profile(["foo", text]),
    ]);
    const { diagnostics } = await buildTree(makeTree(Object.fromEntries(profiles)));
    expect(diagnostics.length).toBeGreaterThan(10);
    expect(diagnostics.filter(({ location }) => !location?.file.endsWith(".profile"))).toEqual([]);
  });

  test("filter_rules gives a verdict or a template error", () => {
    const filter = soup(
      "id_",
      "platforms",
      " in ",
      " not ",
      " and ",
      "==",
      "(",
      ")",
      "[",
      "]",
      "'a'",
      "'",
      "1",
      ".",
      "|",
      ",",
      "}}}",
    );
    holds(filter, (text) => {
      try {
        evaluate(`not not (${text})`, { id_: "a", platforms: ["a"] });
      } catch (cause) {
        expect(cause).toBeInstanceOf(TemplateError);
      }
    });
  });
});

describe("headers", () => {
  test.each(["bash", "sce"])("a build reports bad %s headers in their file", async (language) => {
    const key = fc.constantFrom(
      "platform",
      "reboot",
      "strategy",
      "environment",
      "check-export",
      "complex-check",
    );
    const value = soup("multi_platform_all", "true", "any", "AND", "a", "=", ",", " ", "#", "<", "\u0001");
    const lines = fc.array(
      fc.tuple(key, value).map(([name, text]) => `# ${name} = ${text}\n`),
      { maxLength: 3 },
    );
    const scripts = sample(lines, 100);
    const files = scripts.flatMap((header, at) => [
      [`content/guide/r${at}/rule.yml`, rule()],
      [
        `content/guide/r${at}/${language}/shared.sh`,
        `# platform = multi_platform_all\n${header.join("")}true\n`,
      ],
    ]);
    const selecting = { "products/acme/profiles/base.profile": profile(scripts.map((_, at) => `r${at}`)) };
    const { diagnostics } = await buildTree(makeTree({ ...Object.fromEntries(files), ...selecting }));
    expect(diagnostics.length).toBeGreaterThan(10);
    expect(diagnostics.filter(({ location }) => !location?.file.endsWith("/shared.sh"))).toEqual([]);
  });

  test("a scenario's header reads back, commas in values too", () => {
    const words = fc.array(word);
    const variables = fc.array(fc.tuple(word, words).map(([name, items]) => `${name}=${items.join(",")}`));
    const header = fc.record({
      packages: words,
      platform: words,
      profiles: words,
      check: words,
      remediation: words,
      probe: words,
      variables,
    });
    holds(fc.tuple(header, fc.constantFrom(",", ", ")), ([lists, comma]) => {
      const lines = Object.entries(lists).map(([key, items]) => `# ${key} = ${items.join(comma)}\n`);
      expect(parseHeader(`#!/bin/bash\n${lines.join("")}true\n`)).toEqual(lists);
    });
  });
});

describe("parameter references", () => {
  const spell = (parts) =>
    parts.map((part) => (typeof part === "string" ? part : `\${${spell(part)}}`)).join("");

  test("what is accepted spells the same text", () => {
    holds(soup("${", "${a}", "}", "$", "{", "a", ":", "\n"), (text) => {
      const parts = parseReferences(text);
      if (parts) expect(spell(parts)).toBe(text);
      else expect(text).toContain("${");
    });
  });

  test("escaped text holds no reference", () => {
    holds(soup("${", "}", "$", "{", "a"), (text) => {
      expect(parseReferences(text.replaceAll("${", () => "\\${")).join("")).toBe(text);
    });
  });
});

describe("Go templates", () => {
  const lookup = (name) => (name === "list" ? "a,b,c" : undefined);
  const RANGE = "{{range $item := $all}}";
  const ranges = (depth) =>
    `{{$all := .list|toArrayByComma}}${RANGE.repeat(depth)}${"{{end}}".repeat(depth)}`;

  test("any text is filled, or refused with a reason", () => {
    const text = soup(
      "{{",
      "}}",
      "{{-",
      " -}}",
      ".list",
      "{{.list}}",
      "{{range .list|toArrayByComma}}",
      "{{end}}",
      "$a",
      ":=",
      "%",
      "%7B%7B",
      "+",
      " ",
      "\ud800",
    );
    holds(text, (source) => {
      try {
        fillFix(source, lookup);
      } catch (cause) {
        expect(cause).toBeInstanceOf(Unexportable);
      }
    });
  });

  test("a file's content survives its encoding", () => {
    holds(
      fc.string({ unit: "grapheme" }).filter((text) => !text.includes("{{")),
      (text) => {
        expect(decodeURIComponent(fillFix(`{{ ${encodeURIComponent(`${text}\n`)} }}`, lookup))).toBe(
          `${text}\n`,
        );
      },
    );
  });

  test("runaway ranges are refused", () => {
    expect(() => fillFix(ranges(20_000), lookup)).toThrow("{{range}} is nested more than 100 deep");
    expect(() => fillFix(ranges(50).replace("{{end}}", `${"x".repeat(99)}{{end}}`), lookup)).toThrow(
      "expands to too much text",
    );
  });
});

describeWith(["python3"], "CSV", () => {
  test("Python reads the cells back, and none is a formula", () => {
    const rows = sample(
      fc.array(soup('"', ",", ";", "\n", "\r", "\t", "=", "@", "-", " ", "a", "é"), { minLength: 1 }),
      500,
    );
    const reader =
      "import csv, json; print(json.dumps(list(csv.reader(open(0, newline='', encoding='utf-8')))))";
    const read = JSON.parse(
      execFileSync("python3", ["-c", reader], { input: writeCsv(rows), encoding: "utf8" }),
    );
    expect(read.map((row) => row.map((cell) => cell.replaceAll("'", "")))).toEqual(rows);
    expect(read.flat().filter((cell) => /^\s*[=@-]/.test(cell))).toEqual([]);
  });
});

describeWith(["git"], "the history", () => {
  test("messages and file names read back, even those that look like git's own output", async () => {
    const { root, commit } = makeRepository();
    const line = soup("commit ", "abc123", ":100644 ", "%x00", "\\", '"', "\t", "é", "\u001e").map(
      (text) => `${text.trim()}x`,
    );
    const name = soup(":", " ", "\n", "\t", '"', "\\", "é", "-", "*");
    const made = sample(fc.tuple(line, fc.array(line, { maxLength: 4 }), name), 25).map(
      ([subject, lines, stem], at) => {
        const [body, path] = [lines.join("\n"), `${stem}${at}`];
        return { hash: commit(`${subject}\n\n${body}`, { [path]: "x" }), subject, body, path };
      },
    );
    const commits = await readCommits(root, "HEAD");
    const read = [];
    for await (const { hash, files } of readDiffs({ root, prefix: "" }, [...commits.values()].reverse())) {
      const { subject, body } = commits.get(hash);
      read.push({ hash, subject, body, path: files.map(({ path }) => path).join() });
    }
    expect(read).toEqual(made);
  });
});
