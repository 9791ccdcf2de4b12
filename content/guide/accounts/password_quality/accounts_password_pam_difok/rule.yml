title: Require New Passwords to Differ From Old Ones

description: |-
    Set <tt>difok</tt> in <tt>/etc/security/pwquality.conf</tt> to at least
    <tt>{{{ xccdf_value("var_password_pam_difok") }}}</tt>.

rationale: |-
    Someone who knows the old password will try small changes to it first.

severity: medium

identifiers:
    cce@rhel8: CCE-80654-7
    cce@rhel9: CCE-83564-5
    cce@rhel10: CCE-90363-3

warnings:
    {{{ warnings_pwquality() }}}

{{{ ocil_config_option("/etc/security/pwquality.conf{.d/*.conf,}", "difok",
                       "at least the profile's var_password_pam_difok") }}}

template:
    name: config_option
    vars:
        {{{ pwquality_file() }}}
        key: difok
        type: at_least
        variable: var_password_pam_difok
