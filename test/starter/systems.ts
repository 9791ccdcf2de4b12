import { XMLParser } from "fast-xml-parser";
import { expect } from "vitest";
import { parse } from "yaml";
import { PRETEND_DPKG, prepareDebian, runInDebian } from "../support/debian-root.ts";
import { prepareRpm, PRETEND_RPM, runInRpm } from "../support/rpm-root.ts";
import { RULE, SCAN } from "./fixture.ts";

export const prepareSystems = () => Promise.all([prepareDebian(), prepareRpm()]);

/** Runs a script on a throwaway system of the product. It can call `scan` and `pretend`. */
export function runOn(product, script, files) {
  return product === "rhel9"
    ? runInRpm(PRETEND_RPM + SCAN + script, files)
    : runInDebian(PRETEND_DPKG + SCAN + script, files);
}

/** The conditions under which the fixes of these rules run. */
function conditionsIn(stream, ids) {
  const parser = new XMLParser({ ignoreAttributes: false, removeNSPrefix: true, trimValues: false });
  return ids.map((id) => {
    const xml = new RegExp(`<[\\w.:-]*Rule [^>]*id="${RULE}${id}".*?</[\\w.:-]*Rule>`, "s").exec(stream)[0];
    const fixes = parser.parse(xml).Rule.fix;
    const fix = (system) => fixes.find((each) => each["@_system"].endsWith(system))["#text"];
    // A task that only shows the changes has a further condition.
    const task = parse(fix(":ansible")).findLast((each) => !each["ansible.builtin.debug"]);
    const when = [task.when].flat();
    return { id, bash: /^if (.*); then$/m.exec(fix(":sh"))[1], ansible: `(${when.join(") and (")})` };
  });
}

/** For each version of a package ("" for none), which of the rules apply according to each language. */
export async function applicable(product, stream, ids, name, versions) {
  const conditions = conditionsIn(stream, ids);
  const verdicts = conditions.map(({ id, ansible }) => `{% if ${ansible} %} ${id}{% endif %}`).join("");
  const tasks = versions.flatMap((version) => [
    { raw: `bash /look.sh '${version}'` },
    { package_facts: { manager: "auto" } },
    { debug: { msg: `ansible@${version}@${verdicts}` } },
  ]);
  const { stdout, stderr } = await runOn(
    product,
    `{ declare -f pretend scan; cat /body.sh; } >/look.sh
     ansible-playbook -i localhost, -c local -e ansible_python_interpreter=/usr/bin/python3 /play.yml
     cat /seen`,
    {
      "/ds.xml": stream,
      "/play.yml": JSON.stringify([{ hosts: "all", gather_subset: ["!all"], tasks }]),
      "/body.sh": `pretend ${name} "$1"
        exec >>/seen
        echo "oval@$1@" $(scan ${ids.map((id) => `--rule ${RULE}${id}`).join(" ")} | grep -v :notapplicable | cut -d: -f1)
        echo "bash@$1@" $(${conditions.map(({ id, bash }) => `if ${bash}; then echo ${id}; fi`).join("\n")})`,
    },
  );
  expect(stdout, stderr).toContain("failed=0");
  const found = Object.fromEntries(versions.map((version) => [version, {}]));
  for (const [, language, version, rules] of stdout.matchAll(/(oval|bash|ansible)@(\S*)@([\w ]*)/g))
    found[version][language] = rules.split(" ").filter(Boolean).sort();
  return found;
}

export function inEveryLanguage(ids) {
  const sorted = [...ids].sort();
  return { oval: sorted, bash: sorted, ansible: sorted };
}
