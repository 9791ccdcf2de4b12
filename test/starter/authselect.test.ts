// Debian has no authselect, so a stand-in switches between the two stacks that its sssd profile gives.
import { readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { DEBIAN_TOOLS } from "../support/debian-root.ts";
import { prepareRpm } from "../support/rpm-root.ts";
import { describeWith } from "../support/tools.ts";
import { RULE, useStarter } from "./fixture.ts";
import { runOn } from "./systems.ts";

const output = useStarter(["rhel9"]);

const UNLESS = "[default=1 ignore=ignore success=ok]";
const STACK = `auth required pam_env.so
auth required pam_faillock.so preauth silent
auth ${UNLESS} pam_usertype.so isregular
auth ${UNLESS} pam_localuser.so
auth sufficient pam_unix.so nullok
auth ${UNLESS} pam_usertype.so isregular
auth sufficient pam_sss.so forward_pass
auth required pam_faillock.so authfail
auth required pam_deny.so

account required pam_faillock.so
account required pam_unix.so

password requisite pam_pwquality.so local_users_only
password sufficient pam_unix.so sha512 shadow use_authtok
password required pam_deny.so
`;

const AUTHSELECT = `#!/bin/bash
write() { grep "$@" /profile | tee /etc/authselect/{system,password}-auth >/applied; }
case $1 in
check) cmp /applied /etc/authselect/system-auth ;;
current) if grep -q faillock /applied; then echo sssd with-faillock; else echo sssd; fi ;;
enable-feature) write '' ;;
disable-feature) write -v faillock ;;
esac`;

const DENY = "accounts_passwords_pam_faillock_deny";
const MINLEN = "accounts_password_pam_minlen";

const SCRIPT = `
  profile=baseline_strict; pretend pam 1.5.1-19; pretend libpwquality 1.4.4-8; chmod +x /usr/bin/authselect
  mkdir -p /etc/authselect /usr/share/cracklib; touch /usr/share/cracklib/pw_dict.pwd; rm /etc/pam.d/*
  ln -s /etc/authselect/{system,password}-auth /etc/pam.d
  printf '%s\\n' 'auth substack password-auth' 'auth include postlogin' 'password include password-auth' >/etc/pam.d/sshd
  # try NAME RULE PROFILE_EDIT [COMMAND]: prints the results, the lines with the module, and the settings.
  try() {
    sed "$3" /stack >/profile; authselect disable-feature; echo 'deny = 10' >/etc/security/faillock.conf; eval "$4"
    echo "$1:" $(scan --remediate --rule "${RULE}$2" | cut -d: -f2) \\
      $(grep -c faillock /etc/pam.d/system-auth) $(cat /etc/security/{faillock,pwquality}.conf 2>/dev/null)
  }
  try stock ${DENY} ''
  try edited ${DENY} '' 'echo "auth optional pam_echo.so" >>/etc/pam.d/system-auth'
  try 'profile never counts' ${DENY} '/authfail/d'
  try 'profile allows more' ${DENY} '/^auth.*faillock/s/$/ deny=9/'
  try 'profile without pwquality' ${MINLEN} '/pwquality/d'
  try 'profile with a short minlen' ${MINLEN} '/pwquality/s/$/ minlen=8/'
  try 'stock pwquality' ${MINLEN} ''`;

describeWith([...DEBIAN_TOOLS], "the PAM rules where authselect writes the stacks", () => {
  beforeAll(prepareRpm);

  test("enable its feature, or leave everything as it was", async () => {
    const { stdout, stderr } = await runOn("rhel9", SCRIPT, {
      "/ds.xml": readFileSync(output("ssg-rhel9-ds.xml"), "utf8"),
      "/stack": STACK,
      "/usr/bin/authselect": AUTHSELECT,
    });
    expect(stdout.trimEnd().split("\n"), stderr).toEqual([
      "stock: fail fixed 3 deny = 5",
      "edited: fail error 0 deny = 10",
      "profile never counts: fail error 0 deny = 10",
      "profile allows more: fail error 0 deny = 10",
      "profile without pwquality: fail error 0 deny = 10",
      "profile with a short minlen: fail error 0 deny = 10",
      "stock pwquality: fail fixed 0 deny = 10 minlen = 14",
    ]);
  });
});
