// An epoch outweighs the rest of a package's version, and each distribution chooses its own. A version test that
// assumes the wrong one has the same answer on every system.
import { type Data, isFields, own } from "../../base/data.ts";
import type { VersionOrder } from "./versions.ts";

/**
 * Debian's are as `apt-cache show` gives them on Debian 12. An epoch is never taken back, and Ubuntu inherits it.
 * RPM's distributions do not share their epochs, so only OpenSSH is listed, to which none of them gives one.
 */
const KNOWN_EPOCHS: Readonly<Record<VersionOrder, Readonly<Record<string, number>>>> = {
  dpkg: {
    acpid: 1,
    "audispd-plugins": 1,
    auditd: 1,
    bind9: 1,
    cryptsetup: 2,
    "dovecot-core": 1,
    git: 1,
    "inetutils-telnetd": 2,
    "kexec-tools": 1,
    libuser: 1,
    login: 1,
    "nfs-common": 1,
    "nfs-kernel-server": 1,
    ntp: 1,
    "openssh-client": 1,
    "openssh-server": 1,
    passwd: 1,
    samba: 2,
    "samba-common": 2,
    vim: 2,
    xinetd: 1,
    "xserver-xorg": 1,
  },
  rpm: { openssh: 0, "openssh-clients": 0, "openssh-server": 0 },
};

/** These have an epoch in Fedora and Red Hat Enterprise Linux, and mostly none in SUSE's systems. */
const RPM_PACKAGES_WITH_EPOCHS = new Set([
  ...[
    "autofs",
    "bind",
    "cups",
    "dbus",
    "dhcp-server",
    "dovecot",
    "grub2-common",
    "net-snmp",
    "NetworkManager",
  ],
  ...["nfs-utils", "openssl", "postfix", "shadow-utils", "squid", "tar", "telnet-server", "xinetd", "ypbind"],
]);

/** True if some distribution with that packaging system is known to give the package an epoch. */
export function mayHaveEpoch(packageName: string, order: VersionOrder): boolean {
  return order === "rpm"
    ? RPM_PACKAGES_WITH_EPOCHS.has(packageName)
    : Boolean(own(KNOWN_EPOCHS.dpkg, packageName));
}

export function knownEpoch(packageName: string, order: VersionOrder): string | undefined {
  return own(KNOWN_EPOCHS[order], packageName)?.toString();
}

/**
 * What an `epoch` key says for a product. It is one number for all, or a mapping in which a product's id wins over
 * those that it extends, and they over its packaging system.
 */
export function epochFor(
  epoch: Data | undefined,
  order: VersionOrder,
  lineage: readonly string[],
): string | undefined {
  const values = isFields(epoch) ? [...lineage, order].map((key) => own(epoch, key)) : [epoch];
  return values.find((value) => value !== undefined && value !== null)?.toString();
}
