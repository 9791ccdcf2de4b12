title: Keep Sudo From Showing Passwords

description: |-
    Leave <tt>visiblepw</tt> off in sudoers, as it is by default.

rationale: |-
    With this option, sudo asks for a password even where it cannot hide what is typed, which puts the password on
    screens and in recordings.

severity: medium

warnings:
    - general: {{{ sudoers_limits() }}}

{{{ ocil_sudoers_default("visiblepw", "!visiblepw, if there is any") }}}

template:
    name: sudoers_default
    vars:
        option: visiblepw
        negated: true
        built_in: true
