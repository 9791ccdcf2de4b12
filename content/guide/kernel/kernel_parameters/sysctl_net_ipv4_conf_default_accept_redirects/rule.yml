title: Ignore IPv4 Redirects on Each Interface by Default

description: |-
    Set <tt>net.ipv4.conf.default.accept_redirects</tt> to 0 in a file in <tt>/etc/sysctl.d</tt>.

rationale: |-
    An interface takes this value unless it is given its own. While that is 1, a host that does not forward obeys
    forged redirects, whatever the setting for all interfaces says.

severity: medium

identifiers:
    cce@rhel8: CCE-80919-4
    cce@rhel9: CCE-84003-3
    cce@rhel10: CCE-86820-8

warnings:
    - general: {{{ sysctl_limits() }}}

{{{ ocil_sysctl("net.ipv4.conf.default.accept_redirects", "0") }}}

template:
    name: sysctl
    vars:
        sysctlvar: net.ipv4.conf.default.accept_redirects
        sysctlval: 0
