title: Keep Sudo From Finding Commands in the Current Folder

description: |-
    Set <tt>Defaults ignore_dot</tt> in sudoers.

rationale: |-
    If <tt>PATH</tt> holds the current folder, a mistyped command can run, as root, a file that someone else left
    there.

severity: medium

identifiers:
    cce@rhel8: CCE-83810-2
    cce@rhel10: CCE-90743-6

warnings:
    - general: {{{ sudoers_limits() }}}

{{{ ocil_sudoers_default("ignore_dot", "ignore_dot") }}}

template:
    name: sudoers_default
    vars:
        option: ignore_dot
