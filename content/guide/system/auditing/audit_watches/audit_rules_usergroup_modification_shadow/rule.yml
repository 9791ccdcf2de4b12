title: Record Changes to Passwords

description: |-
    Watch <tt>/etc/shadow</tt> for writes and attribute changes. In a <tt>.rules</tt> file in
    <tt>{{{ audit_rules_dir }}}</tt>, add: <pre>-w /etc/shadow -p wa -k identity</pre>

rationale: |-
    Whoever replaces a hash or unlocks an account can log in as its owner. The record shows who did so, and with
    which program.

severity: medium

identifiers:
    cce@rhel8: CCE-80762-8
    cce@rhel9: CCE-83725-2
    cce@rhel10: CCE-88637-4

{{{ ocil_audit_watch("/etc/shadow") }}}

template:
    name: audit_watch
    vars:
        paths: [/etc/shadow]
        key: identity
