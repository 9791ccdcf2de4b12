import { readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { DEBIAN_TOOLS } from "../support/debian-root.ts";
import { prepareRpm } from "../support/rpm-root.ts";
import { describeWith } from "../support/tools.ts";
import { RULE, useStarter } from "./fixture.ts";
import { runOn } from "./systems.ts";

const output = useStarter(["rhel9"]);
const ENTRY = "/boot/loader/entries/new.conf";
const DEFERRING = { [ENTRY]: "options $kernelopts $tuned_params\n" };

// Debian has no grubby. This stand-in knows the one call that the fix makes.
const GRUBBY = `#!/bin/sh
[ "$1" = --update-kernel=ALL ] || exit 1
sed -i "/^options.*kernelopts/b; /^options/s/$/ \${2#--args=}/" /boot/loader/entries/*.conf
sed -i "/^kernelopts=/s/$/ \${2#--args=}/" /boot/grub2/grubenv`;

describeWith([...DEBIAN_TOOLS], "a boot argument in Boot Loader Specification entries", () => {
  beforeAll(prepareRpm);

  test.each([
    ["every entry has it", {}, "pass"],
    ["kernelopts has it", { ...DEFERRING, "/boot/grub2/grubenv": "kernelopts=ro audit=1\n" }, "pass"],
    ["kernelopts lacks it", DEFERRING, "fail fixed"],
    ["one entry overrides it", { [ENTRY]: "options ro audit=1 audit=0\n" }, "fail fixed"],
    ["the defaults lack it", { "/etc/default/grub": 'GRUB_CMDLINE_LINUX="noaudit=1"' }, "fail fixed"],
    ["new kernels would lack it", { "/etc/kernel/cmdline": "ro audit=10\n" }, "fail fixed"],
    ["it would go to init", { [ENTRY]: "options ro -- audit=1\n" }, "fail error"],
  ])("%s", async (_, files, results) => {
    const { stdout, stderr } = await runOn(
      "rhel9",
      `pretend grub2-common 1:2.06-1; chmod +x /usr/sbin/grubby
       profile=baseline scan --remediate --rule ${RULE}grub2_audit_argument`,
      {
        "/ds.xml": readFileSync(output("ssg-rhel9-ds.xml"), "utf8"),
        "/usr/sbin/grubby": GRUBBY,
        "/etc/default/grub": 'GRUB_CMDLINE_LINUX="quiet audit=1"\n',
        "/boot/grub2/grubenv": "kernelopts=ro\n",
        "/boot/loader/entries/old.conf": "title Old\noptions ro audit=1 quiet\n",
        ...files,
      },
    );
    expect(stdout.match(/(?<=:)\w+$/gm)?.join(" "), stderr).toBe(results);
  });
});
