title: Protect the Password History

description: |-
    Give <tt>/etc/security/opasswd</tt> and <tt>/etc/security/opasswd.old</tt> the owner <tt>root</tt>, the
    group <tt>root</tt> and a mode of at most <tt>0600</tt>.

rationale: |-
    PAM keeps the hashes of earlier passwords here. An old password often differs little from the current one.

severity: medium

{{{ ocil_file_access("/etc/security/opasswd /etc/security/opasswd.old", "0600") }}}

template:
    name: file_access
    vars:
        paths:
            - /etc/security/opasswd
            - /etc/security/opasswd.old
        mode: "0600"
