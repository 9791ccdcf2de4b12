title: Refuse Passwords Made From Dictionary Words

description: |-
    Leave <tt>dictcheck</tt> in <tt>/etc/security/pwquality.conf</tt> at its default of 1.

rationale: |-
    Word lists, with the usual substitutions, are where every attack on passwords begins.

severity: medium

identifiers:
    cce@rhel8: CCE-86233-4
    cce@rhel9: CCE-88413-0
    cce@rhel10: CCE-88171-4

warnings:
    {{{ warnings_pwquality() }}}

{{{ ocil_config_option("/etc/security/pwquality.conf{.d/*.conf,}", "dictcheck",
                       "1, which is the default") }}}

template:
    name: config_option
    vars:
        {{{ pwquality_file() }}}
        key: dictcheck
        type: at_least
        value: 1
        default: 1
