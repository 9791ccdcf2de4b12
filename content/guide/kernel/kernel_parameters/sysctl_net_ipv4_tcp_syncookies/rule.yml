title: Answer SYN Floods with Cookies

description: |-
    Set <tt>net.ipv4.tcp_syncookies</tt> to 1 or 2 in a file in <tt>/etc/sysctl.d</tt>.

rationale: |-
    A flood of half-open connections fills a service's queue. With cookies, real clients can still connect while it
    is full.

severity: medium

identifiers:
    cce@rhel8: CCE-80923-6
    cce@rhel9: CCE-84006-6
    cce@rhel10: CCE-88084-9

warnings:
    - general: {{{ sysctl_limits() }}}

{{{ ocil_sysctl("net.ipv4.tcp_syncookies", "1 or 2") }}}

template:
    name: sysctl
    vars:
        sysctlvar: net.ipv4.tcp_syncookies
        sysctlval: 1
        stricter: ["2"]
