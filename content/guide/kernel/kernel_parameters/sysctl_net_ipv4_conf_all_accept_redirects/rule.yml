title: Ignore IPv4 Redirects

description: |-
    Set <tt>net.ipv4.conf.all.accept_redirects</tt> to 0 in a file in <tt>/etc/sysctl.d</tt>.

rationale: |-
    Redirects are not authenticated, so a neighbor can use them to pull traffic through itself. A host that does not
    forward ignores them only if both this and the interface's own setting are 0.

severity: medium

identifiers:
    cce@rhel8: CCE-80917-8
    cce@rhel9: CCE-84011-6
    cce@rhel10: CCE-90409-4

{{{ ocil_sysctl("net.ipv4.conf.all.accept_redirects", "0") }}}

template:
    name: sysctl
    vars:
        sysctlvar: net.ipv4.conf.all.accept_redirects
        sysctlval: 0
