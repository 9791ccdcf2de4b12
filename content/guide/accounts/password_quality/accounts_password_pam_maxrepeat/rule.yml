title: Limit Repeated Characters in Passwords

description: |-
    Set <tt>maxrepeat</tt> in <tt>/etc/security/pwquality.conf</tt> to at most
    <tt>{{{ xccdf_value("var_password_pam_maxrepeat") }}}</tt>, and not to 0, which turns the test off.

rationale: |-
    A run such as <tt>aaaaaa</tt> meets a demand for length and adds almost nothing to guess.

severity: medium

identifiers:
    cce@rhel8: CCE-82066-2
    cce@rhel9: CCE-83567-8
    cce@rhel10: CCE-88015-3

warnings:
    {{{ warnings_pwquality() }}}

{{{ ocil_config_option("/etc/security/pwquality.conf{.d/*.conf,}", "maxrepeat",
                       "from 1 up to the profile's var_password_pam_maxrepeat") }}}

template:
    name: config_option
    vars:
        {{{ pwquality_file() }}}
        key: maxrepeat
        type: at_most
        variable: var_password_pam_maxrepeat
        minimum: 1
