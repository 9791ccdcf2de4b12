title: Forbid Hard Links to Other Users' Files

description: |-
    Set <tt>fs.protected_hardlinks</tt> to 1 in a file in <tt>/etc/sysctl.d</tt>.

rationale: |-
    With a link to a file that they cannot write, users can trick a privileged program into changing it, or keep a
    flawed setuid program after its update.

severity: medium

identifiers:
    cce@rhel8: CCE-81027-5
    cce@rhel9: CCE-84110-6
    cce@rhel10: CCE-86689-7

warnings:
    - general: {{{ sysctl_limits() }}}

{{{ ocil_sysctl("fs.protected_hardlinks", "1") }}}

template:
    name: sysctl
    vars:
        sysctlvar: fs.protected_hardlinks
        sysctlval: 1
