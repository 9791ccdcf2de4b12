title: Require Long Passwords

description: |-
    Set <tt>minlen</tt> in <tt>/etc/security/pwquality.conf</tt> to at least
    <tt>{{{ xccdf_value("var_password_pam_minlen") }}}</tt>. None of <tt>dcredit</tt>, <tt>ucredit</tt>, <tt>lcredit</tt>
    and <tt>ocredit</tt> may be above 0, as a credit lets shorter passwords through.

rationale: |-
    Each added character multiplies the work of guessing a password, so length counts for more than any other
    demand.

severity: medium

identifiers:
    cce@rhel8: CCE-80656-2
    cce@rhel9: CCE-83579-3
    cce@rhel10: CCE-87852-0

warnings:
    {{{ warnings_pwquality() }}}

{{{ ocil_config_option("/etc/security/pwquality.conf{.d/*.conf,}", "minlen",
                       "at least the profile's var_password_pam_minlen") }}}

template:
    name: config_option
    vars:
        {{{ pwquality_file() }}}
        key: minlen
        type: at_least
        variable: var_password_pam_minlen
