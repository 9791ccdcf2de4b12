title: Give Sudo Commands a Clean Environment

description: |-
    Leave <tt>env_reset</tt> on in sudoers, as it is by default. The check does not judge which variables
    <tt>env_keep</tt>, <tt>setenv</tt> or a <tt>SETENV</tt> tag let through.

rationale: |-
    Many variables change what a program loads or runs. Without this option, sudo removes only those that it knows
    to be dangerous.

severity: medium

identifiers:
    cce@rhel8: CCE-83820-1
    cce@rhel10: CCE-90747-7

warnings:
    - general: {{{ sudoers_limits() }}}

{{{ ocil_sudoers_default("env_reset", "env_reset, if there is any") }}}

template:
    name: sudoers_default
    vars:
        option: env_reset
        built_in: true
