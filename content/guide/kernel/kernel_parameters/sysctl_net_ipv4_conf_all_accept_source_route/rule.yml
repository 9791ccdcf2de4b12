title: Drop Source-Routed IPv4 Packets

description: |-
    Set <tt>net.ipv4.conf.all.accept_source_route</tt> to 0 in a file in <tt>/etc/sysctl.d</tt>.

rationale: |-
    A sender who chooses the route can get around filters and receive the replies to a forged address.

severity: medium

identifiers:
    cce@rhel8: CCE-81011-9
    cce@rhel9: CCE-84001-7
    cce@rhel10: CCE-90165-2

warnings:
    - general: {{{ sysctl_limits() }}}

{{{ ocil_sysctl("net.ipv4.conf.all.accept_source_route", "0") }}}

template:
    name: sysctl
    vars:
        sysctlvar: net.ipv4.conf.all.accept_source_route
        sysctlval: 0
