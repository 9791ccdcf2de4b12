import { beforeAll, describe, expect, test } from "vitest";
import { DEBIAN_TOOLS } from "../support/debian-root.ts";
import { describeWith } from "../support/tools.ts";
import { DROP_INS, MAIN, PROFILE, RULE } from "./fixture.ts";
import { useOpenssh } from "./sshd-fixture.ts";
import { applicable, inEveryLanguage, prepareSystems, runOn } from "./systems.ts";

const read = useOpenssh(["debian12", "rhel8", "rhel9"]);

const KEEPALIVE = ["sshd_set_keepalive_zero_disconnects", "sshd_set_keepalive_zero_disables"];
const KEYBOARD = [
  "sshd_disable_keyboard_interactive_challenge_response",
  "sshd_disable_keyboard_interactive_kbd_interactive",
];
const IDLE = ["sshd_set_idle_timeout_client_alive", "sshd_set_idle_timeout_channel_timeout"];
const MERGED = "sshd_do_not_permit_user_env";

const APPLICABLE = {
  "8.1p1": [KEEPALIVE[0], KEYBOARD[0], IDLE[0]],
  "8.2p1": [KEEPALIVE[1], KEYBOARD[0], IDLE[0]],
  "8.6p1": [KEEPALIVE[1], KEYBOARD[0], IDLE[0]],
  "8.7p1": [KEEPALIVE[1], KEYBOARD[1], IDLE[0]],
  "9.1p1": [KEEPALIVE[1], KEYBOARD[1], IDLE[0]],
  "9.2p1": [KEEPALIVE[1], KEYBOARD[1], IDLE[1]],
};

describeWith([...DEBIAN_TOOLS], "the starter content's variants", () => {
  beforeAll(prepareSystems);

  test("on rhel8, the boundaries are those of its backports", async () => {
    const rules = [...KEEPALIVE, MERGED].map((id) => `--rule ${RULE}${id}`).join(" ");
    const { stdout, stderr } = await runOn(
      "rhel9",
      `sed -i s/9.4/8.10/ /usr/lib/os-release /etc/redhat-release
       for release in 10.el8 12.el8 13.el8 25.el8_10; do
         pretend openssh-server 8.0p1-$release; echo $(scan ${rules} | grep -v :notapp | sort)
       done`,
      {
        "/ds.xml": read("ssg-rhel8-ds.xml"),
        [MAIN]: `Include ${DROP_INS}/*.conf\nClientAliveCountMax 0\n`,
        "/etc/crypto-policies/back-ends/opensshserver.config":
          "CRYPTO_POLICY='-oCiphers=aes256-ctr -oMACs=-hmac-sha1'\n",
      },
    );
    expect(stdout.trim().split("\n"), stderr).toEqual([
      `${MERGED}:fail ${KEEPALIVE[0]}:pass`,
      `${MERGED}:pass ${KEEPALIVE[0]}:pass`,
      `${MERGED}:pass ${KEEPALIVE[1]}:fail`,
      `${MERGED}:pass ${KEEPALIVE[1]}:fail`,
    ]);
  });

  describe.each([
    ["debian12", (version) => `1:${version}-2+deb12u3`],
    ["rhel9", (version) => `${version}-38.el9`],
  ])("on %s", (product, packaged) => {
    const stream = () => read(`ssg-${product}-ds.xml`);
    const run = (script, files = {}) =>
      runOn(product, `openssh() { pretend openssh-server "$1"; }\n${script}`, {
        "/ds.xml": stream(),
        [MAIN]: "",
        [`${DROP_INS}/50-empty.conf`]: "",
        ...files,
      });
    const [OLD, NEW] = [packaged("8.1p1"), packaged("8.2p1")];

    test("exactly the right ones apply, to the scanner, Bash and Ansible", async () => {
      const expected = Object.fromEntries([
        ["", inEveryLanguage([])],
        ...Object.entries(APPLICABLE).map(([version, ids]) => [packaged(version), inEveryLanguage(ids)]),
      ]);
      const ids = [...KEEPALIVE, ...KEYBOARD, ...IDLE];
      expect(await applicable(product, stream(), ids, "openssh-server", Object.keys(expected))).toEqual(
        expected,
      );
    });

    test("each judges by its own version's meaning", async () => {
      const rules = [...KEEPALIVE, ...KEYBOARD].map((id) => `--rule ${RULE}${id}`).join(" ");
      const { stdout, stderr } = await run(
        `for version in ${OLD} ${packaged("8.7p1")}; do openssh $version; scan ${rules} | grep -v :notapp | sort; done`,
        { [MAIN]: "ClientAliveCountMax 0\nKbdInteractiveAuthentication no\nSKeyAuthentication no\n" },
      );
      expect(stdout, stderr).toBe(
        `${KEYBOARD[0]}:fail\n${KEEPALIVE[0]}:pass\n${KEYBOARD[1]}:pass\n${KEEPALIVE[1]}:fail\n`,
      );
    });

    test("the merged rule takes the verdict of the variant that applies", async () => {
      const { stdout, stderr } = await run(
        `for version in "" ${OLD} ${NEW}; do openssh $version; scan --rule ${RULE}${MERGED} | cut -d: -f2; done`,
        {
          [MAIN]: `Include ${DROP_INS}/*.conf\nPermitUserEnvironment yes\n`,
          [`${DROP_INS}/a.conf`]: "PermitUserEnvironment no\n",
        },
      );
      expect(stdout, stderr).toBe("notapplicable\nfail\npass\n");
    });

    // An old sshd cannot read the Include, so it is left out there.
    test.each([
      ["Bash", `scan --remediate --rule ${RULE}${MERGED}`],
      ["Ansible", `ansible-playbook -i localhost, -c local --tags ${MERGED} /fix.yml`],
    ])("the merged rule's %s fix writes where that version reads", async (_, fix) => {
      const { stdout, stderr } = await run(
        `oscap xccdf generate fix --fix-type ansible --profile ${PROFILE} /ds.xml >/fix.yml
         export ANSIBLE_GATHERING=explicit ANSIBLE_PIPELINING=1 ANSIBLE_PYTHON_INTERPRETER=/usr/bin/python3
         for version in ${OLD} ${NEW}; do
           echo 'PermitUserEnvironment yes' >${MAIN}
           [ $version = ${OLD} ] || sed -i '1i Include ${DROP_INS}/*.conf' ${MAIN}
           openssh $version; ${fix} >&2; grep -rx 'PermitUserEnvironment no' /etc/ssh | cut -d: -f1
         done`,
      );
      expect(stdout, stderr).toBe(`${MAIN}\n${DROP_INS}/00-hardening.conf\n`);
    });

    test("a tailoring that names the rule from before its split turns every variant off", async () => {
      const tailored = "xccdf_example_profile_tailored";
      const { stdout, stderr } = await run(
        `openssh ${NEW}; scan | grep -E 'keyboard|keepalive' | sort; echo ---
         profile=${tailored} scan --tailoring-file /tailoring.xml | grep -E 'keyboard|keepalive' | grep -v :notselected | sort`,
        {
          "/tailoring.xml": `<Tailoring xmlns="http://checklists.nist.gov/xccdf/1.2" id="xccdf_example_tailoring_old">
            <version time="2020-01-01T00:00:00">1</version>
            <Profile id="${tailored}" extends="${PROFILE}">
              <title>Tailored</title>
              <select idref="${RULE}sshd_disable_keyboard_interactive" selected="false"/>
            </Profile>
          </Tailoring>`,
        },
      );
      const keepalive = `${KEEPALIVE[1]}:fail\n${KEEPALIVE[0]}:notapplicable\n`;
      expect(stdout, stderr).toBe(
        `${KEYBOARD[0]}:fail\n${KEYBOARD[1]}:notapplicable\n${keepalive}---\n${keepalive}`,
      );
    });
  });
});
