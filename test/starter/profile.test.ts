import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { DEBIAN_TOOLS, prepareDebian, runInDebian } from "../support/debian-root.ts";
import { describeWith } from "../support/tools.ts";
import { scratch } from "../support/tree.ts";
import { DROP_INS, MAIN, PRODUCTS, PROFILE, RULE, SCAN, useStarter } from "./fixture.ts";
import { buildOpenssh, useOpenssh } from "./sshd-fixture.ts";

const output = useStarter(PRODUCTS);
const read = (path) => readFileSync(output(path), "utf8");
const readOpenssh = useOpenssh(["debian12"]);

/** Each option of the profile, as `sshd -T` spells it: a wrong value, and the profile's. */
const OPTIONS = {
  allowtcpforwarding: ["yes", "no"],
  channeltimeout: ["session*=0", "session*=300"],
  clientalivecountmax: ["0", "1"],
  clientaliveinterval: ["301", "300"],
  gssapiauthentication: ["yes", "no"],
  hostbasedauthentication: ["yes", "no"],
  ignorerhosts: ["no", "yes"],
  kbdinteractiveauthentication: ["yes", "no"],
  logingracetime: ["0", "60"],
  loglevel: ["QUIET", "VERBOSE"],
  maxauthtries: ["10", "4"],
  permitemptypasswords: ["yes", "no"],
  permitrootlogin: ["yes", "no"],
  permituserenvironment: ["yes", "no"],
  strictmodes: ["no", "yes"],
  usepam: ["no", "yes"],
  x11forwarding: ["yes", "no"],
};
/** The variants for an OpenSSH older than Debian 12's. */
const OLDER = /^\w+_(zero_disconnects|client_alive|challenge_response):notapplicable$/gm;
const settings = (index) => Object.entries(OPTIONS).map(([name, values]) => `${name} ${values[index]}`);
const everyRule = (result) => Object.keys(OPTIONS).map(() => result);
const results = (text) => text.replace(OLDER, "").match(/(?<=:)\w+$/gm);

describeWith(["oscap", "shellcheck"], "the starter content's files", () => {
  test.each(PRODUCTS)("%s validates", (product) => {
    const run = spawnSync("oscap", ["ds", "sds-validate", output(`ssg-${product}-ds.xml`)], {
      encoding: "utf8",
    });
    expect(run).toMatchObject({ status: 0, stderr: "" });
  });

  // ShellCheck's time grows with the square of a script's length, so it gets each fix by itself, and once.
  test("every fix, and the script around them, passes ShellCheck", { tags: ["slow"] }, () => {
    const FIX = /(?<=^# BEGIN fix for '\S+rule_(\S+)'\n\(\n)[^]*?(?=^\) <\/dev\/null$)/gm;
    const names = new Map();
    for (const product of PRODUCTS) {
      const script = read(`bash/${product}-script-baseline_strict.sh`);
      names.set(script.replace(FIX, "true\n"), `${product}.sh`);
      for (const [fix, id] of script.matchAll(FIX)) names.set(fix.replace(/.*\n/, ""), `${product}-${id}.sh`);
    }
    expect(names.size).toBeGreaterThan(100);
    const cwd = scratch();
    for (const [text, name] of names) writeFileSync(join(cwd, name), text);
    // SC2317 is about functions that are not called by name, which the script's header allows.
    const run = spawnSync("shellcheck", ["--shell=bash", "--exclude=SC2317", ...names.values()], {
      cwd,
      encoding: "utf8",
    });
    expect(run).toMatchObject({ status: 0, stdout: "" });
  });
});

test.each(PRODUCTS)(
  "on %s, only the strict level has the OpenSSH rules that break ordinary use",
  (product) => {
    const [standard, strict] = ["baseline", "baseline_strict"].map((name) =>
      read(`bash/${product}-script-${name}.sh`).match(/(?<=^# BEGIN fix for .*content_rule_)sshd_\w+/gm),
    );
    expect(strict.filter((id) => !standard.includes(id)).sort()).toEqual([
      "sshd_disable_gssapi_auth",
      "sshd_disable_tcp_forwarding",
      "sshd_disable_x11_forwarding",
      "sshd_set_idle_timeout_channel_timeout",
    ]);
  },
);

describeWith([...DEBIAN_TOOLS], "the OpenSSH rules on Debian", () => {
  beforeAll(prepareDebian);
  const run = (script, files = {}) =>
    runInDebian(SCAN + script, { "/ds.xml": readOpenssh("ssg-debian12-ds.xml"), ...files });

  test("a rule goes from fail to fixed", async () => {
    const { stdout } = await run(`scan --remediate --rule ${RULE}sshd_disable_root_login; cat ${DROP_INS}/*`);
    expect(stdout).toBe("sshd_disable_root_login:fail\nsshd_disable_root_login:fixed\nPermitRootLogin no\n");
  });

  test.each([
    ["the scanner", "scan --remediate"],
    ["the Bash script", "bash /fix.sh"],
    [
      "Ansible",
      `oscap xccdf generate fix --fix-type ansible --profile ${PROFILE} /ds.xml >/fix.yml &&
       ansible-playbook -i localhost, -c local /fix.yml`,
    ],
  ])("%s fixes the whole profile, and a second run changes nothing", async (_, fix) => {
    const { stdout, stderr } = await run(
      `state() { find /etc/ssh -type f -printf '%p %i %T@\\n' | sort; }
       scan; echo ---
       { ${fix}; } >&2
       scan; echo ---
       sshd -T; echo ---
       state >/before; { ${fix}; } >&2; state | diff /before - && echo unchanged`,
      {
        "/fix.sh": readOpenssh("bash/debian12-script-openssh.sh"),
        [`${DROP_INS}/50-wrong.conf`]: settings(0).join("\n"),
      },
    );
    const [before, after, effective, again] = stdout.split("---\n");
    expect(results(before), stderr).toEqual(everyRule("fail"));
    expect(results(after), stderr).toEqual(everyRule("pass"));
    expect(effective.split("\n")).toEqual(expect.arrayContaining(settings(1)));
    expect(again).toBe("unchanged\n");
  });

  test("without the server, nothing applies and the script writes nothing", async () => {
    const { stdout } = await run(
      `dpkg --remove openssh-server >&2; scan; bash /fix.sh; echo ---; find /etc/ssh -name '00-*'`,
      { "/fix.sh": readOpenssh("bash/debian12-script-openssh.sh") },
    );
    expect(results(stdout)).toEqual(everyRule("notapplicable"));
    expect(stdout).toMatch(/notapplicable\n---\n$/);
  });

  test.each([
    ["debian12", "debian", "12", "true"],
    ["debian12", "debian", "13", "false"],
    ["rhel9", "rhel", "9.4", "true"],
    ["rhel9", "rhel", "10.0", "false"],
    ["rhel9", "rocky", "9.4", "false"],
  ])("the CPE of %s on %s %s is %s", async (product, id, version, verdict) => {
    const { stdout } = await run("oscap oval eval --id oval:ssg-installed_os:def:1 /cpe.xml", {
      "/cpe.xml": read(`ssg-${product}-cpe-oval.xml`),
      "/usr/lib/os-release": `ID="${id}"\nID_LIKE="rhel"\nVERSION_ID="${version}"\n`,
    });
    expect(stdout).toContain(`def:1: ${verdict}\n`);
  });

  test("a tailored value is never run", async () => {
    const value = `4'"; touch /ran; $(touch /ran) \`touch /ran\` a[$(touch /ran)]`;
    const { stdout } = await run(
      `oscap xccdf generate fix --profile ${PROFILE} /ds.xml | bash 2>&1 | grep cannot; ls /ran; grep -r MaxAuth ${DROP_INS}`,
      { "/ds.xml": read("ssg-debian12-ds.xml").replace(/(?<=selector="4">)4/, () => value) },
    );
    expect(stdout).toBe(`MaxAuthTries cannot be set to: ${value}\n`);
  });

  /** The OpenSSH rules, with other properties for Debian. */
  async function variant(properties) {
    const files = { "content/properties/z.yml": `overrides: ${JSON.stringify(properties)}` };
    return { "/ds.xml": (await buildOpenssh(scratch(), ["debian12"], files)).read() };
  }

  test("a fix can write to the main file", async () => {
    const { stdout } = await run(
      `scan --remediate --rule ${RULE}sshd_disable_root_login | tail -1; head -1 ${MAIN}; ls ${DROP_INS}`,
      await variant({ sshd_fix_location: "main" }),
    );
    expect(stdout).toBe("sshd_disable_root_login:fixed\nPermitRootLogin no\n");
  });

  test("a vendor's file may be included, and is read but never edited", async () => {
    const { stdout } = await run(
      `rule="--rule ${RULE}sshd_disable_empty_passwords"
       scan $rule; echo PermitEmptyPasswords yes >>/etc/vendor.config; scan --remediate $rule`,
      {
        ...(await variant({ sshd_vendor_includes: ["/etc/vendor.config"] })),
        [`${DROP_INS}/50-vendor.conf`]: "Include /etc/vendor.config\n",
        "/etc/vendor.config": "Ciphers aes256-ctr\n",
      },
    );
    expect(results(stdout)).toEqual(["pass", "fail", "error"]);
  });
});
