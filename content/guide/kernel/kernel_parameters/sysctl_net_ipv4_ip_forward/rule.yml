title: Do Not Forward IPv4 Packets

description: |-
    Set <tt>net.ipv4.ip_forward</tt> to 0 in a file in <tt>/etc/sysctl.d</tt>. The same switch is also called
    <tt>net.ipv4.conf.all.forwarding</tt>. No line may turn forwarding on under that name, or for some interfaces.

    Turning forwarding off makes the kernel accept redirects again, so where forwarding was on, the fix also sets
    <tt>accept_redirects</tt> to 0.

rationale: |-
    A server that forwards packets can join networks that were meant to be apart.

severity: medium

identifiers:
    cce@rhel8: CCE-81024-2
    cce@rhel9: CCE-83998-5
    cce@rhel10: CCE-87377-8

warnings:
    - lockout: |-
          The fix cuts at once whatever is reached through this host: VPN clients, containers, virtual machines.
    - general: {{{ sysctl_limits() }}}

{{{ ocil_sysctl("net.ipv4.ip_forward", "0") }}}

template:
    name: sysctl
    vars:
        sysctlvar: net.ipv4.ip_forward
        sysctlval: 0
