title: Do Not Forward IPv4 Packets

description: |-
    Set <tt>net.ipv4.ip_forward</tt> to 0 in a file in <tt>/etc/sysctl.d</tt>.

rationale: |-
    A server that forwards packets can join networks that were meant to be apart.

severity: medium

identifiers:
    cce@rhel8: CCE-81024-2
    cce@rhel9: CCE-83998-5
    cce@rhel10: CCE-87377-8

warnings:
    - functionality: |-
          Routers, VPN gateways and most hosts of containers or virtual machines need forwarding, and the fix cuts
          it at once.

{{{ ocil_sysctl("net.ipv4.ip_forward", "0") }}}

template:
    name: sysctl
    vars:
        sysctlvar: net.ipv4.ip_forward
        sysctlval: 0
