title: Refuse Empty Passwords over SSH

description: |-
    Set <tt>PermitEmptyPasswords</tt> to <tt>no</tt>, so that an account without a password cannot log in by
    giving none.

rationale: |-
    Otherwise one account whose password was cleared by mistake lets in anyone who guesses its name.

severity: high

{{{ ocil_sshd_option("PermitEmptyPasswords", "no") }}}

template:
    name: sshd_option
    vars:
        parameter: PermitEmptyPasswords
        value: "no"
        default: "no"
