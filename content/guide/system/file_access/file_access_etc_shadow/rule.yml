title: Protect the Password Hashes

description: |-
    Give <tt>/etc/shadow</tt> and <tt>/etc/shadow-</tt> the owner <tt>root</tt>, the group
    <tt>{{{ shadow_file_group }}}</tt> and a mode of at most <tt>{{{ shadow_file_mode }}}</tt>.

rationale: |-
    Anyone who reads a hash can guess its password elsewhere, with no lockout and no log. The backup holds
    nearly all the same hashes.

severity: high

{{{ ocil_file_access("/etc/shadow /etc/shadow-", shadow_file_mode, shadow_file_group) }}}

template:
    name: file_access
    vars:
        paths:
            - /etc/shadow
            - /etc/shadow-
        mode: "{{{ shadow_file_mode }}}"
        group: {{{ shadow_file_group }}}
