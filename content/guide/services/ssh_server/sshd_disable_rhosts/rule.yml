title: Ignore Users' .rhosts and .shosts Files

description: |-
    Set <tt>IgnoreRhosts</tt> to <tt>yes</tt>, so that host-based authentication disregards <tt>.rhosts</tt>
    and <tt>.shosts</tt> in home directories.

rationale: |-
    These files let a user extend trust to other machines without the administrator's knowledge.

severity: medium

{{{ ocil_sshd_option("IgnoreRhosts", "yes") }}}

template:
    name: sshd_option
    vars:
        parameter: IgnoreRhosts
        value: "yes"
        default: "yes"
