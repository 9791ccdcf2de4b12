// Tries seeded configurations on a group of rules: the scanner checks and fixes each, and the software judges both.
import { readFileSync } from "node:fs";
import { runInDebian } from "../support/debian-root.ts";
import { RULE } from "./fixture.ts";

export const COUNT = Number(process.env.CONTENT_CONFIGS ?? 6);
const SEED = Number(process.env.CONTENT_SEED ?? 1);
/** Few enough for one root's time limit. */
const PER_ROOT = 20;

/** The choices for one configuration, which depend only on the seed and its number. */
function choices(number) {
  let state = (SEED * 7919 + number) >>> 0;
  const next = () => {
    state = (state + 0x9e3779b9) >>> 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) / 2 ** 32;
  };
  return {
    chance: (probability) => next() < probability,
    pick: (list) => list[Math.floor(next() * list.length)],
    some: (least, most, make) =>
      Array.from({ length: least + Math.floor(next() * (most - least + 1)) }, make),
  };
}

/** A command that appends the text to the file, in Latin-1. */
export const append = (path, text) =>
  `mkdir -p "$(dirname '${path}')"; printf %b '${text
    .replace(
      /[\\'\r\x80-\xff]/g,
      (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`,
    )
    .replaceAll("\n", "\\n")}' >>'${path}'`;

/** One line for each rule: its id, its result, and the status and the output of its fix. */
function resultsIn(xml) {
  return [...xml.matchAll(/<rule-result idref="([^"]+)"[^]*?<result>(\w+)<([^]*?)<\/rule-result>/g)].map(
    ([, id, result, rest]) => ({
      rule: id.slice(RULE.length),
      result,
      status: rest.match(/Fix execution completed and returned: (\d+)/)?.[1],
      output: [...rest.matchAll(/<message[^>]*>([^<]*)/g)].map(([, text]) => text).join("\n"),
    }),
  );
}

/**
 * - `generate(choices)` gives `{ setUp, rules }`: shell commands, and the rules to run.
 * - `functions` defines the shell functions `reset`, `before` and `after`. The last two print what the software says.
 * - `paths` are the files and folders that a fix may change.
 * - `isOn(rule, said)` and `weakened(before, after)` read what it says. The second lists what is worse.
 * - `alsoWrong(rule, after)` may name one more fault of a rule that was fixed.
 */
export async function trySeeded(
  dataStream,
  { generate, functions, paths, isOn, weakened, alsoWrong = null },
) {
  const cases = Array.from({ length: COUNT }, (_, number) => ({ number, ...generate(choices(number)) }));
  const counts = { agree: 0, errTowardFail: 0, fixed: 0, declined: 0 };
  const faults = [];
  const digest = `tar -cP --mtime=@0 --sort=name --ignore-failed-read ${paths.join(" ")} 2>/dev/null | sha256sum`;
  const commands = ({ setUp, rules }) => `
    reset; ${setUp.join("\n")}
    before; echo =part; ${digest}; echo =part
    oscap xccdf eval --skip-valid --profile baseline_strict --remediate --results /tmp/results.xml \\
      ${rules.map((rule) => `--rule ${RULE}${rule}`).join(" ")} /ds.xml >/dev/null 2>&1
    sed -n '/<rule-result/,/<.rule-result/p' /tmp/results.xml; rm /tmp/results.xml
    echo =part; ${digest}; echo =part; after; echo =case`;

  for (let first = 0; first < COUNT; first += PER_ROOT) {
    const batch = cases.slice(first, first + PER_ROOT);
    const { stdout, stderr } = await runInDebian([functions, ...batch.map(commands)].join("\n"), {
      "/ds.xml": readFileSync(dataStream, "utf8"),
    });
    const outputs = stdout.split("=case\n");
    if (outputs.length !== batch.length + 1) throw new Error(`The script stopped early:\n${stderr}`);

    for (const [index, { number, setUp, rules }] of batch.entries()) {
      const [before, oldDigest, xml, newDigest, after] = outputs[index].split("=part\n");
      const results = resultsIn(xml).filter(({ rule }) => rules.includes(rule));
      const found = weakened(before, after).map((what) => `weaker: ${what}`);
      if (results.length !== rules.length) found.push("the scanner left out a rule");
      if (oldDigest !== newDigest && !results.some(({ result }) => result === "fixed"))
        found.push("files changed, but nothing was fixed");

      for (const { rule, result, status, output } of results) {
        const declined = result === "error" && status === "1";
        const fixed = result === "fixed" && status === "0";
        const wasOn = isOn(rule, before);
        if (result !== "pass" && !declined && !fixed) found.push(`${rule}: ${result}, ${output}`);
        if (result === "pass" && !wasOn) found.push(`${rule} passes, but the protection is off`);
        if (!declined && !isOn(rule, after)) found.push(`${rule}: the protection is off in the end`);
        if (fixed && alsoWrong?.(rule, after)) found.push(`${rule}: ${alsoWrong(rule, after)}`);
        counts[result !== "pass" && wasOn ? "errTowardFail" : "agree"]++;
        if (result !== "pass") counts[declined ? "declined" : "fixed"]++;
      }
      if (found.length > 0) faults.push({ seed: SEED, number, found, setUp, before, after });
    }
  }
  if (process.env.CONTENT_CONFIGS) console.log(`${COUNT} configurations, verdicts:`, counts);
  return { counts, faults };
}
