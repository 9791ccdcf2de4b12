title: Account Lockout

description: |-
    <tt>pam_faillock.so</tt> counts failed logins, and locks an account for a while after too many. These rules
    leave root exempt, as it is by default, so that a guesser cannot lock the administrators out.

platform: package[pam]
