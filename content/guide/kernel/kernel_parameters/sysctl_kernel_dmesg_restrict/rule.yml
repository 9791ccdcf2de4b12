title: Keep the Kernel's Log from Users

description: |-
    Set <tt>kernel.dmesg_restrict</tt> to 1 in a file in <tt>/etc/sysctl.d</tt>.

rationale: |-
    The log holds addresses, register dumps and details of other users' processes.

severity: low

identifiers:
    cce@rhel8: CCE-80913-7
    cce@rhel9: CCE-83952-2
    cce@rhel10: CCE-89000-4

warnings:
    - general: {{{ sysctl_limits() }}}

{{{ ocil_sysctl("kernel.dmesg_restrict", "1") }}}

template:
    name: sysctl
    vars:
        sysctlvar: kernel.dmesg_restrict
        sysctlval: 1
