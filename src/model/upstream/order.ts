/**
 * The order of a benchmark, which is also the order in which a scanner applies fixes: packages before the services
 * that they bring, and settings before those that depend on them. A tree can replace any of the three lists under
 * `order` in its content.yml.
 *
 * An id goes with the first regular expression that it matches. The rest follow alphabetically.
 */
export const DEFAULT_ORDER = {
  top_groups: ["^system", "^services", "^auditing"],
  groups: [
    "^software|^integrity-software",
    "^integrity",
    "^rpm_verification",
    "^accounts",
    "^auditing",
    "^fips",
    "^crypto",
    "^firewalld_activation",
    "^ruleset_modifications",
    "^disabling_ipv6",
    "^configuring_ipv6",
  ],
  rules: [
    "^(package|sshd)_.*installed",
    "^install_smartcard_packages",
    "^(package|sshd)_.*removed",
    "^(service|sshd)_.*enabled",
    "^(service|sshd)_.*disabled",
    "^sshd_include_crypto_policy",
    "^sshd_set_keepalive_0",
    "^sshd_set_keepalive",
    "^sshd_set_idle_timeout",
    "^chronyd_specify_remote_server",
    "^zipl_.*_argument(_absent)?$",
  ],
};
