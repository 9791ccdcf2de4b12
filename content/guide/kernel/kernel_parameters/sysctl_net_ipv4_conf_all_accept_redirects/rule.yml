title: Ignore IPv4 Redirects

description: |-
    Set <tt>net.ipv4.conf.all.accept_redirects</tt> to 0 in a file in <tt>/etc/sysctl.d</tt>. No line may turn it
    on for some interfaces. Nor may the configuration turn forwarding on and then off, which resets it to 1.

    Interfaces start with <tt>net.ipv4.conf.default.accept_redirects</tt>, which another rule checks. Redirects are
    ignored only if both rules pass.

rationale: |-
    Redirects are not authenticated, so a neighbor can use them to pull traffic through itself. A host that does not
    forward ignores them only if both this and the interface's own setting are 0.

severity: medium

identifiers:
    cce@rhel8: CCE-80917-8
    cce@rhel9: CCE-84011-6
    cce@rhel10: CCE-90409-4

warnings:
    - general: {{{ sysctl_limits() }}}
    - general: |-
          An interface that has its address before the settings are applied, as from the initramfs, keeps accepting
          redirects. On such a host, also set <tt>net.ipv4.conf.*.accept_redirects</tt> to 0.

{{{ ocil_sysctl("net.ipv4.conf.all.accept_redirects", "0") }}}

template:
    name: sysctl
    vars:
        sysctlvar: net.ipv4.conf.all.accept_redirects
        sysctlval: 0
