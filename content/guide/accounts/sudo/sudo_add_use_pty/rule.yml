title: Run Sudo Commands in Their Own Terminal

description: |-
    Set <tt>Defaults use_pty</tt> in sudoers.

rationale: |-
    A command that shares the caller's terminal can leave a process behind that reads from it, or types into it.

severity: medium

identifiers:
    cce@rhel8: CCE-83798-9
    cce@rhel9: CCE-83538-9
    cce@rhel10: CCE-89073-1

warnings:
    - general: {{{ sudoers_limits() }}}

{{{ ocil_sudoers_default("use_pty", "use_pty") }}}

template:
    name: sudoers_default
    vars:
        option: use_pty
