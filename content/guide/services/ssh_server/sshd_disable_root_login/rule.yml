title: Forbid Logging In as root over SSH

description: |-
    Set <tt>PermitRootLogin</tt> to <tt>no</tt>, so that administrators log in under their own names and then
    become root.

rationale: |-
    Every system has a root account, so attackers try it first. A shared login also leaves no record of which
    person used it.

severity: high

warnings:
    - lockout: |-
          root can no longer log in over SSH, even with a key. First make sure that another account can, and
          can become root.
    - general: |-
          The fix declines if <tt>AllowUsers</tt> or <tt>AllowGroups</tt> admits only root. It does not check that
          another account exists.

{{{ ocil_sshd_option("PermitRootLogin", "no") }}}

template:
    name: sshd_option
    vars:
        parameter: PermitRootLogin
        value: "no"
        default: prohibit-password
