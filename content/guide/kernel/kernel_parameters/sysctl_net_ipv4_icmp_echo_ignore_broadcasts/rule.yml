title: Ignore Broadcast Pings

description: |-
    Set <tt>net.ipv4.icmp_echo_ignore_broadcasts</tt> to 1 in a file in <tt>/etc/sysctl.d</tt>.

rationale: |-
    One broadcast with a forged sender makes every host that answers it flood the victim.

severity: low

identifiers:
    cce@rhel8: CCE-80922-8
    cce@rhel9: CCE-84004-1
    cce@rhel10: CCE-86918-0

warnings:
    - general: {{{ sysctl_limits() }}}

{{{ ocil_sysctl("net.ipv4.icmp_echo_ignore_broadcasts", "1") }}}

template:
    name: sysctl
    vars:
        sysctlvar: net.ipv4.icmp_echo_ignore_broadcasts
        sysctlval: 1
