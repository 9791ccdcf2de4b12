title: Count Failed Logins Over a Long Enough Time

description: |-
    Set the option <tt>fail_interval</tt> of <tt>pam_faillock.so</tt> to at least
    <tt>{{{ xccdf_value("var_accounts_passwords_pam_faillock_fail_interval") }}}</tt> seconds, and at most
    604800, above which the module ignores it.

rationale: |-
    If failures are soon forgotten, a guesser who pauses between tries is never locked out.

severity: medium

identifiers:
    cce@rhel8: CCE-80669-5
    cce@rhel9: CCE-83583-5
    cce@rhel10: CCE-86672-3

warnings:
    {{{ warnings_faillock() }}}

{{{ faillock_option("fail_interval", "at_least", "var_accounts_passwords_pam_faillock_fail_interval", 900) }}}
