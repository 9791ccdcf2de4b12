title: Apply PAM to SSH Logins

description: |-
    Set <tt>UsePAM</tt> to <tt>yes</tt>, so that PAM's account and session modules run for every login,
    whatever its method.

rationale: |-
    Lockouts, access lists and resource limits are enforced by PAM. Without it, SSH logins bypass them.

severity: medium

warnings:
    - lockout: |-
          SSH logins start to obey PAM's account rules, such as expired passwords and access lists.
    - general: |-
          With PAM, a locked password no longer bars logins with a key: expire such an account instead. The fix
          declines where such an account has an <tt>authorized_keys</tt> file in its home folder, and where keyboard-interactive logins would start to accept passwords that
          <tt>PasswordAuthentication</tt> refuses.

{{{ ocil_sshd_option("UsePAM", "yes") }}}

template:
    name: sshd_option
    vars:
        parameter: UsePAM
        value: "yes"
        default: "no"
