title: Protect the List of Groups

description: |-
    Give <tt>/etc/group</tt> and <tt>/etc/group-</tt> the owner <tt>root</tt>, the group <tt>root</tt> and a
    mode of at most <tt>0644</tt>.

rationale: |-
    Whoever can write the groups can join one that may use <tt>sudo</tt> or read the disks.

severity: high

{{{ ocil_file_access("/etc/group /etc/group-", "0644") }}}

template:
    name: file_access
    vars:
        paths:
            - /etc/group
            - /etc/group-
        mode: "0644"
