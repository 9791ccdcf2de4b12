import { prepareRoot, runInDebian } from "./debian-root.ts";

// Without python3-apt, Ansible takes its package facts from RPM.
const PACKAGES = "openscap-scanner,rpm,python3-rpm,ansible-core";

export const prepareRpm = () => prepareRoot(PACKAGES);

/** Defines `pretend NAME [[EPOCH:]VERSION-RELEASE]`, after which RPM has the package in that version, or not at all. */
export const PRETEND_RPM = `pretend() {
  local epoch='' rest=\${2#*:} built=/built/$1-$2
  rpm --erase --justdb --nodeps "$1" 2>/dev/null
  [ -n "$2" ] || return 0
  [ "$rest" = "$2" ] || epoch="Epoch: \${2%%:*}"
  if [ ! -d "$built" ]; then
    printf '%s\\n' "Name: $1" "$epoch" "Version: \${rest%-*}" "Release: \${rest##*-}" "Summary: none" \\
      "License: none" %description %files >/package.spec
    rpmbuild --quiet -bb --nodeps --noclean --define "_rpmdir $built" --define '__os_install_post %nil' /package.spec >&2
  fi
  rpm --install --justdb --nodeps "$built"/*/*.rpm 2>/dev/null
}
`;

/** As `runInDebian`, in a root that has an empty RPM database and calls itself Red Hat Enterprise Linux 9.4. */
export function runInRpm(script, files = {}) {
  const system = {
    "/usr/lib/os-release": 'NAME="Red Hat Enterprise Linux"\nID="rhel"\nVERSION_ID="9.4"\n',
    "/etc/redhat-release": "Red Hat Enterprise Linux release 9.4 (Plow)\n",
    "/etc/rpm/macros": "%_dbpath /var/lib/rpm\n",
  };
  return runInDebian(`rm /etc/debian_version; rpm --initdb\n${script}`, { ...system, ...files }, PACKAGES);
}
