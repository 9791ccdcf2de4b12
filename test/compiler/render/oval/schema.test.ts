import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { SCHEMA_FOLDER, schemaTable, TABLE_FILE } from "../../../../scripts/oval-schema.js";
import { ContentError } from "../../../../src/base/diagnostics/diagnostic.ts";
import { emitOval } from "../../../../src/compiler/emit/oval.ts";
import { UNSUPPORTED_OBJECTS } from "../../../../src/compiler/render/oval/inspect.ts";
import { entityElements } from "../../../../src/compiler/render/oval/schema.ts";
import { readShorthand } from "../../../../src/compiler/render/oval/shorthand.ts";
import { writeIndented } from "../../../../src/syntax/xml/write.ts";
import { runSync } from "../../../support/process.ts";
import { resolved } from "../../../support/resolve.ts";
import { definition } from "../../../support/stream.ts";
import { describeWith } from "../../../support/tools.ts";
import { scratch, writeFiles } from "../../../support/tree.ts";
import { generated, mutated, randomNumbers, WRITTEN } from "./samples.ts";

/** For a long run: OVAL_MUTANTS=50000 OVAL_SEED=2 npx vitest run test/compiler/render/oval/schema.test.ts */
const MUTANTS = Number(process.env.OVAL_MUTANTS ?? 1500);
const SEED = Number(process.env.OVAL_SEED ?? 1);

/** What the build writes for each entity, with our verdict and the validator's. Those that cannot be written are left out. */
async function judged(nodes) {
  const { session, sources } = await resolved({});
  const benchmark = { publisher: "p", version: "1", product: sources.product };
  const placeOf = () => ({ location: { file: "f", line: 1, column: 1 }, notes: [] });
  const entities = nodes.flatMap((node) => {
    const text = definition("main", '<criterion test_ref="t"/>', writeIndented(node).xml);
    try {
      return readShorthand(session, { file: "f", text, placeOf })[1];
    } catch (cause) {
      if (cause instanceof ContentError) return [];
      throw cause;
    }
  });
  const documents = entities.map(
    (entity) => writeIndented(emitOval(benchmark, [entity], "2020-01-01T00:00:00")).xml,
  );
  const files = Object.fromEntries(documents.entries());
  const schema = `${SCHEMA_FOLDER}/oval-definitions-schema.xsd`;
  const { stderr } = runSync("xmllint", "xmllint", ["--noout", "--schema", schema, ...Object.keys(files)], {
    cwd: writeFiles(scratch(), files),
  });
  expect(stderr.match(/^\d+ (validates|fails to validate)$/gm)).toHaveLength(entities.length);
  // Each entity is alone in its document. An odd namespace that nothing uses is remarked on, but not refused.
  const complaints = [...stderr.matchAll(/^(\d+):\d+: (.* error : .*)/gm)].filter(
    ([line]) => !/No match found for key-sequence|xmlns.* is not a valid URI/.test(line),
  );
  const theirs = new Map(complaints.map(([, file, message]) => [Number(file), message]));
  return entities.map(({ xml, faults = [] }, index) => ({
    xml,
    ours: faults.find(({ code }) => code === "oval-schema")?.message,
    theirs: theirs.get(index),
  }));
}

describeWith(["oscap"], "the table of OVAL's schemas", () => {
  test("is what the installed schemas say", () => {
    expect(readFileSync(TABLE_FILE, "utf8").split("\n")).toEqual(schemaTable().split("\n"));
  });

  test("the objects said to have no probe exist, and the scanner lists none of them", () => {
    const { stdout } = runSync("oscap", "oscap", ["--version"]);
    const probes = [...stdout.matchAll(/^(\w+) +(\w+) +probe_/gm)].map(
      ([, family, name]) => `${family}.${name}_object`,
    );
    expect(probes).toContain("unix.file_object");
    expect(
      UNSUPPORTED_OBJECTS.filter((name) => probes.includes(name) || !entityElements().includes(name)),
    ).toEqual([]);
  });
});

describeWith(["oscap", "xmllint"], "the checker and the scanner's validator", () => {
  const random = randomNumbers(SEED);
  const names = entityElements().filter((name) => !/definition$|unknown_test/.test(name));
  const valid = names.map((name) => generated(name, random));

  test("both accept an entity of every type", async () => {
    const verdicts = await judged([...WRITTEN, ...valid]);
    expect(verdicts).toHaveLength(WRITTEN.length + names.length);
    expect(verdicts.filter(({ ours, theirs }) => ours || theirs)).toEqual([]);
  });

  test("agree on every mutant", async () => {
    const mutants = Array.from({ length: MUTANTS }, (_, index) => {
      const originals = index % 2 ? valid : WRITTEN;
      return mutated(originals[random(originals.length)], random);
    });
    const verdicts = await judged(mutants);
    expect(verdicts.filter(({ ours, theirs }) => !ours !== !theirs).slice(0, 10)).toEqual([]);
    const refused = verdicts.filter(({ theirs }) => theirs).length;
    expect(Math.min(refused, verdicts.length - refused)).toBeGreaterThan(MUTANTS / 5);
  });
});
