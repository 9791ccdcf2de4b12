title: Protect the Group Password Hashes

description: |-
    Give <tt>/etc/gshadow</tt> and <tt>/etc/gshadow-</tt> the owner <tt>root</tt>, the group
    <tt>{{{ shadow_file_group }}}</tt> and a mode of at most <tt>{{{ shadow_file_mode }}}</tt>.

rationale: |-
    These files hold the hashes of group passwords, and say who may add members to a group.

severity: medium

{{{ ocil_file_access("/etc/gshadow /etc/gshadow-", shadow_file_mode, shadow_file_group) }}}

template:
    name: file_access
    vars:
        paths:
            - /etc/gshadow
            - /etc/gshadow-
        mode: "{{{ shadow_file_mode }}}"
        group: {{{ shadow_file_group }}}
