title: Limit Failed Logins in pam_faillock

description: |-
    Set the option <tt>deny</tt> of <tt>pam_faillock.so</tt> to at most
    <tt>{{{ xccdf_value("var_accounts_passwords_pam_faillock_deny") }}}</tt>, and not to 0, which never locks.

rationale: |-
    A lockout cuts online guessing from thousands of tries an hour to a handful.

severity: medium

identifiers:
    cce@rhel8: CCE-80667-9
    cce@rhel9: CCE-83587-6
    cce@rhel10: CCE-87388-5

warnings:
    {{{ warnings_faillock() }}}

{{{ faillock_option("deny", "at_most", "var_accounts_passwords_pam_faillock_deny", 3) }}}
