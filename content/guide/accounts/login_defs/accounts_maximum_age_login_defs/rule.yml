title: Limit the Life of Passwords

description: |-
    Set <tt>PASS_MAX_DAYS</tt> in <tt>/etc/login.defs</tt> to at most
    <tt>{{{ xccdf_value("var_accounts_maximum_age_login_defs") }}}</tt>, and not to -1, which means no limit.

rationale: |-
    A password that leaked unnoticed stays useful until it is changed.

severity: medium

identifiers:
    cce@rhel8: CCE-80647-1
    cce@rhel9: CCE-83606-4
    cce@rhel10: CCE-87961-9

warnings:
    - general: |-
          Only accounts that are created afterwards get this value. Change existing ones with <tt>chage</tt>.

{{{ ocil_config_option("/etc/login.defs", "PASS_MAX_DAYS",
                       "from 0 up to the profile's var_accounts_maximum_age_login_defs") }}}

template:
    name: config_option
    vars:
        {{{ login_defs_file() }}}
        key: PASS_MAX_DAYS
        type: at_most
        variable: var_accounts_maximum_age_login_defs
