title: Forbid Core Dumps of Setuid Programs

description: |-
    Set <tt>fs.suid_dumpable</tt> to 0 in a file in <tt>/etc/sysctl.d</tt>.

rationale: |-
    The memory of a program that changed its privileges can hold password hashes and keys, which a dump would put on
    disk.

severity: medium

identifiers:
    cce@rhel8: CCE-80912-9
    cce@rhel9: CCE-83981-1
    cce@rhel10: CCE-88399-1

warnings:
    - general: {{{ sysctl_limits() }}}

{{{ ocil_sysctl("fs.suid_dumpable", "0") }}}

template:
    name: sysctl
    vars:
        sysctlvar: fs.suid_dumpable
        sysctlval: 0
