title: Record Changes to User Accounts

description: |-
    Watch <tt>/etc/passwd</tt> for writes and attribute changes. In a <tt>.rules</tt> file in
    <tt>{{{ audit_rules_dir }}}</tt>, add: <pre>-w /etc/passwd -p wa -k identity</pre>

rationale: |-
    A new account, or a user id changed to 0, is a common way for an intruder to keep access.

severity: medium

identifiers:
    cce@rhel8: CCE-80761-0
    cce@rhel9: CCE-83714-6
    cce@rhel10: CCE-88286-0

{{{ ocil_audit_watch("/etc/passwd") }}}

template:
    name: audit_watch
    vars:
        paths: [/etc/passwd]
        key: identity
