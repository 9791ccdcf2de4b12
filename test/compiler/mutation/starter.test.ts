// A build that succeeds must scan. The real tools judge each mutant of the starter content that builds.
// CONTENT_MUTANTS=1000 makes a long run, and CONTENT_SEED gives other mutants.
import { cpSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { createPatch } from "diff";
import { expect, test } from "vitest";
import { runSync } from "../../support/process.ts";
import { describeWith } from "../../support/tools.ts";
import { buildTree, scratch, writeFiles } from "../../support/tree.ts";
import { mutantsOf } from "./mutants.ts";

const STARTER = fileURLToPath(new URL("../../..", import.meta.url));
const PRODUCTS = ["debian12", "rhel9"];
const MUTANTS = Number(process.env.CONTENT_MUTANTS ?? 20);
const SEED = Number(process.env.CONTENT_SEED ?? 1);

/** Enough of a system for patterns to be compiled and states to be compared. */
const SYSTEM = {
  "etc/passwd": "root:x:0:0::/root:/bin/sh\n",
  "etc/shadow": "root:*:1:0:99999:7:::\n",
  "etc/login.defs": "PASS_MAX_DAYS 90\n",
  "etc/ssh/sshd_config": "PermitRootLogin no\nMaxAuthTries 3\n",
  "etc/sudoers": "Defaults use_pty\n",
  "etc/sysctl.conf": "net.ipv4.ip_forward = 0\n",
  "etc/security/pwquality.conf": "minlen = 14\n",
};

/** What the real tools have against a build's output. */
function complaintsAbout({ out, stream, read }, system) {
  const complaints = [];
  const judge = (command, args, isFine) => {
    const result = runSync(command, command, args, {
      mayBeKilled: true,
      env: { ...process.env, OSCAP_PROBE_ROOT: system },
    });
    if (!isFine(result))
      complaints.push(`${command} ${args.join(" ")}: ${result.status}\n${result.stderr.slice(-600)}`);
  };
  judge("oscap", ["ds", "sds-validate", stream], ({ status }) => status === 0);
  // Bash only warns of a here-document without an end.
  for (const script of readdirSync(join(out, "bash")))
    judge("bash", ["-n", join(out, "bash", script)], ({ status, stderr }) => status === 0 && stderr === "");

  // Most rules do not apply to so small a system, so a copy without platforms makes the scanner run their checks.
  const everywhere = join(out, "everywhere.xml");
  writeFileSync(everywhere, read().replace(/<(?:[\w.-]+:)?platform idref="[^"]*"\/>/g, ""));
  for (const [file, profile] of [
    [stream, "baseline"],
    [everywhere, "baseline_strict"],
  ])
    judge(
      "oscap",
      ["xccdf", "eval", "--skip-valid", "--profile", profile, file],
      ({ status }) => status === 0 || status === 2,
    );
  return complaints;
}

describeWith(["oscap"], "mutants of the starter content", () => {
  test.each(PRODUCTS)(
    "for %s are refused at the mutated file, or pass the real tools",
    { timeout: 0, tags: ["slow"] },
    async (product) => {
      const [root, out, system] = [scratch(), scratch(), writeFiles(scratch(), SYSTEM)];
      for (const name of ["content", "controls", "products", "content.yml"])
        cpSync(join(STARTER, name), join(root, name), { recursive: true });
      const build = () => buildTree(root, { products: [product], out });
      const pristine = await build();
      expect([pristine.messages, complaintsAbout(pristine, system)]).toEqual(["", []]);
      const unchanged = pristine.read();

      const tally = { refused: 0, judged: 0, withoutEffect: 0 };
      const faults = [];
      const mutants = mutantsOf(root, product, SEED * PRODUCTS.length + PRODUCTS.indexOf(product));
      for (let count = 0; count < MUTANTS / PRODUCTS.length; count++) {
        const { file, slip, original, text } = mutants.next().value;
        writeFileSync(join(root, file), text);
        const built = await build();
        const outcome = !built.ok ? "refused" : built.read() === unchanged ? "withoutEffect" : "judged";
        tally[outcome]++;
        const complaints = outcome === "judged" ? complaintsAbout(built, system) : [];
        if (outcome === "refused" && !built.messages.includes(file))
          complaints.push(`the refusal does not name the file:\n${built.messages.slice(0, 900)}`);
        if (complaints.length > 0)
          faults.push(
            [slip, createPatch(file, original, text, "", "", { context: 1 }), ...complaints].join("\n"),
          );
        writeFileSync(join(root, file), original);
      }
      console.info(product, tally);
      expect(faults.length, faults.join("\n\n")).toBe(0);
      expect(Math.min(tally.refused, tally.judged)).toBeGreaterThan(0);
    },
  );
});
