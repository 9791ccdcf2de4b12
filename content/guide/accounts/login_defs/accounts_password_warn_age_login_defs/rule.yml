title: Warn Users Before Their Password Expires

description: |-
    Set <tt>PASS_WARN_AGE</tt> in <tt>/etc/login.defs</tt> to at least
    <tt>{{{ xccdf_value("var_accounts_password_warn_age_login_defs") }}}</tt>.

rationale: |-
    People who must think of a password on the spot choose a weak one.

severity: low

identifiers:
    cce@rhel8: CCE-80671-1
    cce@rhel9: CCE-83609-8
    cce@rhel10: CCE-89628-2

warnings:
    - general: |-
          Only accounts that are created afterwards get this value. Change existing ones with <tt>chage</tt>.

{{{ ocil_config_option("/etc/login.defs", "PASS_WARN_AGE",
                       "at least the profile's var_accounts_password_warn_age_login_defs") }}}

template:
    name: config_option
    vars:
        {{{ login_defs_file() }}}
        key: PASS_WARN_AGE
        type: at_least
        variable: var_accounts_password_warn_age_login_defs
