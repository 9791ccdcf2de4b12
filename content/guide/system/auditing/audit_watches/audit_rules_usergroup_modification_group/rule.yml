title: Record Changes to Groups

description: |-
    Watch <tt>/etc/group</tt> for writes and attribute changes. In a <tt>.rules</tt> file in
    <tt>{{{ audit_rules_dir }}}</tt>, add: <pre>-w /etc/group -p wa -k identity</pre>

rationale: |-
    Membership of a group such as <tt>wheel</tt>, <tt>sudo</tt> or <tt>disk</tt> is as good as root's password.

severity: medium

identifiers:
    cce@rhel8: CCE-80758-6
    cce@rhel9: CCE-83722-9
    cce@rhel10: CCE-87111-1

{{{ ocil_audit_watch("/etc/group") }}}

template:
    name: audit_watch
    vars:
        paths: [/etc/group]
        key: identity
