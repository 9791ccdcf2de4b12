title: Forbid Logging In as root over SSH

description: |-
    Set <tt>PermitRootLogin</tt> to <tt>no</tt>, so that administrators log in under their own names and then
    become root.

rationale: |-
    Every system has a root account, so attackers try it first. A shared login also leaves no record of which
    person used it.

severity: high

warnings:
    - functionality: |-
          Make sure that another account can log in and become root, or this locks you out.

{{{ ocil_sshd_option("PermitRootLogin", "no") }}}

template:
    name: sshd_option
    vars:
        parameter: PermitRootLogin
        value: "no"
        default: prohibit-password
