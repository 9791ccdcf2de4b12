title: Check the Permissions of Users' SSH Files

description: |-
    Set <tt>StrictModes</tt> to <tt>yes</tt>, so that the server disregards authorized keys that someone other
    than the user or root could have written.

rationale: |-
    Anyone who can write to <tt>authorized_keys</tt>, or to a folder above it, can add a key and take over the
    account.

severity: medium

warnings:
    - lockout: |-
          SSH keys stop working for users whose home folder or authorized_keys others can write.

{{{ ocil_sshd_option("StrictModes", "yes") }}}

template:
    name: sshd_option
    vars:
        parameter: StrictModes
        value: "yes"
        default: "yes"
