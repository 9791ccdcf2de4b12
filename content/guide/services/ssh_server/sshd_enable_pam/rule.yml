title: Apply PAM to SSH Logins

description: |-
    Set <tt>UsePAM</tt> to <tt>yes</tt>, so that PAM's account and session modules run for every login,
    whatever its method.

rationale: |-
    Lockouts, access lists and resource limits are enforced by PAM. Without it, SSH logins bypass them.

severity: medium

{{{ ocil_sshd_option("UsePAM", "yes") }}}

template:
    name: sshd_option
    vars:
        parameter: UsePAM
        value: "yes"
        default: "no"
