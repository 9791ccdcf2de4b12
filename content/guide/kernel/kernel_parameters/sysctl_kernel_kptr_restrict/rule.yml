title: Hide Kernel Addresses from Users

description: |-
    Set <tt>kernel.kptr_restrict</tt> to 1 or 2 in a file in <tt>/etc/sysctl.d</tt>.

rationale: |-
    Files such as <tt>/proc/kallsyms</tt> can reveal where the kernel lies in memory, which is the first thing that
    an exploit needs.

severity: medium

identifiers:
    cce@rhel8: CCE-80915-2
    cce@rhel9: CCE-83972-0
    cce@rhel10: CCE-88686-1

warnings:
    - general: {{{ sysctl_limits() }}}

{{{ ocil_sysctl("kernel.kptr_restrict", "1 or 2") }}}

template:
    name: sysctl
    vars:
        sysctlvar: kernel.kptr_restrict
        sysctlval: 1
        stricter: ["2"]
