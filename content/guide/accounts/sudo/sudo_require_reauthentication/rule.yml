title: Limit How Long Sudo Remembers a Password

description: |-
    Set <tt>Defaults timestamp_timeout</tt> in sudoers to a number of minutes from 0 up to
    <tt>{{{ xccdf_value("var_sudo_timestamp_timeout") }}}</tt>. <tt>!timestamp_timeout</tt> means 0.

rationale: |-
    Until the time is up, anyone at an unattended terminal can use sudo. A negative value never expires.

severity: medium

identifiers:
    cce@rhel8: CCE-87838-9
    cce@rhel9: CCE-90029-0
    cce@rhel10: CCE-88136-7

warnings:
    - general: {{{ sudoers_limits() }}}

{{{ ocil_sudoers_default("timestamp_timeout", "from 0 up to the profile's var_sudo_timestamp_timeout") }}}

template:
    name: sudoers_default
    vars:
        option: timestamp_timeout
        type: at_most
        variable: var_sudo_timestamp_timeout
