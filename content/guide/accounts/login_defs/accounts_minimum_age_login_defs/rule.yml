title: Set a Minimum Time Between Password Changes

description: |-
    Set <tt>PASS_MIN_DAYS</tt> in <tt>/etc/login.defs</tt> to at least
    <tt>{{{ xccdf_value("var_accounts_minimum_age_login_defs") }}}</tt>.

rationale: |-
    Without a wait, a user who must change a password can change it straight back.

severity: medium

identifiers:
    cce@rhel8: CCE-80648-9
    cce@rhel9: CCE-83610-6
    cce@rhel10: CCE-89307-3

warnings:
    - general: |-
          Only accounts that are created afterwards get this value. Change existing ones with <tt>chage</tt>.

{{{ ocil_config_option("/etc/login.defs", "PASS_MIN_DAYS",
                       "at least the profile's var_accounts_minimum_age_login_defs") }}}

template:
    name: config_option
    vars:
        {{{ login_defs_file() }}}
        key: PASS_MIN_DAYS
        type: at_least
        variable: var_accounts_minimum_age_login_defs
