title: Require Several Kinds of Character in Passwords

description: |-
    Set <tt>minclass</tt> in <tt>/etc/security/pwquality.conf</tt> to at least
    <tt>{{{ xccdf_value("var_password_pam_minclass") }}}</tt>.

rationale: |-
    Guessing tools try passwords of only letters or only digits first.

severity: medium

identifiers:
    cce@rhel8: CCE-82046-4
    cce@rhel9: CCE-83563-7
    cce@rhel10: CCE-87289-5

warnings:
    {{{ warnings_pwquality() }}}

{{{ ocil_config_option("/etc/security/pwquality.conf{.d/*.conf,}", "minclass",
                       "at least the profile's var_password_pam_minclass") }}}

template:
    name: config_option
    vars:
        {{{ pwquality_file() }}}
        key: minclass
        type: at_least
        variable: var_password_pam_minclass
