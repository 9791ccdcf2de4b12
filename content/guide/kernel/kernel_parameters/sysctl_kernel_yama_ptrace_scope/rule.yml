title: Stop Processes from Tracing Their Neighbors

description: |-
    Set <tt>kernel.yama.ptrace_scope</tt> to 1, 2 or 3 in a file in <tt>/etc/sysctl.d</tt>.

rationale: |-
    Otherwise one compromised program can read the memory of the same user's other programs, with the keys and
    sessions in it.

severity: medium

identifiers:
    cce@rhel8: CCE-80953-3
    cce@rhel9: CCE-83965-4
    cce@rhel10: CCE-88785-1

warnings:
    - functionality: |-
          Attaching a debugger to a running process then takes root.
    - general: {{{ sysctl_limits() }}}

{{{ ocil_sysctl("kernel.yama.ptrace_scope", "1, 2 or 3") }}}

template:
    name: sysctl
    vars:
        sysctlvar: kernel.yama.ptrace_scope
        sysctlval: 1
        stricter: ["2", "3"]
