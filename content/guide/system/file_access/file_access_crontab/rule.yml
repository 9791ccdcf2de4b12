title: Protect the System Crontab

description: |-
    Give <tt>/etc/crontab</tt> the owner <tt>root</tt>, the group <tt>root</tt> and a mode of at most
    <tt>0600</tt>.

rationale: |-
    Its jobs run as any user that it names, root included. Reading it tells an attacker which scripts to tamper
    with, and when.

severity: medium

{{{ ocil_file_access("/etc/crontab", "0600") }}}

template:
    name: file_access
    vars:
        paths:
            - /etc/crontab
        mode: "0600"
