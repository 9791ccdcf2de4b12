title: Record Changes to the sudo Policy

description: |-
    Watch <tt>/etc/sudoers</tt> and <tt>/etc/sudoers.d/</tt> for writes and attribute changes. In a
    <tt>.rules</tt> file in <tt>{{{ audit_rules_dir }}}</tt>, add: <pre>-w /etc/sudoers -p wa -k sudoers</pre>
    <pre>-w /etc/sudoers.d/ -p wa -k sudoers</pre>

rationale: |-
    One line in these files can give any account root's rights, and may be gone again before the next review.

severity: medium

identifiers:
    cce@rhel8: CCE-80743-8
    cce@rhel9: CCE-83729-4
    cce@rhel10: CCE-89678-7

{{{ ocil_audit_watch("/etc/sudoers") }}}

template:
    name: audit_watch
    vars:
        paths: [/etc/sudoers, /etc/sudoers.d/]
        key: sudoers
