title: Protect the List of Accounts

description: |-
    Give <tt>/etc/passwd</tt> and <tt>/etc/passwd-</tt> the owner <tt>root</tt>, the group <tt>root</tt> and a
    mode of at most <tt>0644</tt>.

rationale: |-
    Every program may need to read the accounts, but whoever can write them can take user id 0. A changed backup
    does the same once it is restored.

severity: high

{{{ ocil_file_access("/etc/passwd /etc/passwd-", "0644") }}}

template:
    name: file_access
    vars:
        paths:
            - /etc/passwd
            - /etc/passwd-
        mode: "0644"
