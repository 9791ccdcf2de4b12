title: Keep Locked Accounts Locked Long Enough

description: |-
    Set the option <tt>unlock_time</tt> of <tt>pam_faillock.so</tt> to at least
    <tt>{{{ xccdf_value("var_accounts_passwords_pam_faillock_unlock_time") }}}</tt> seconds, and at most
    604800, above which the module ignores it. <tt>0</tt> and
    <tt>never</tt>, which leave the unlocking to an administrator, pass too.

rationale: |-
    The length of a lockout decides how many guesses fit into a day.

severity: medium

identifiers:
    cce@rhel8: CCE-80670-3
    cce@rhel9: CCE-83588-4
    cce@rhel10: CCE-89250-5

warnings:
    {{{ warnings_faillock() }}}

{{{ faillock_option("unlock_time", "at_least", "var_accounts_passwords_pam_faillock_unlock_time", 600, ["0", "never"]) }}}
