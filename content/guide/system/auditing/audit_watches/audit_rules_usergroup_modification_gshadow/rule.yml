title: Record Changes to Group Passwords and Administrators

description: |-
    Watch <tt>/etc/gshadow</tt> for writes and attribute changes. In a <tt>.rules</tt> file in
    <tt>{{{ audit_rules_dir }}}</tt>, add: <pre>-w /etc/gshadow -p wa -k identity</pre>

rationale: |-
    A group's password or administrator can let people into it without any change to <tt>/etc/group</tt>.

severity: medium

identifiers:
    cce@rhel8: CCE-80759-4
    cce@rhel9: CCE-83723-7
    cce@rhel10: CCE-87736-5

{{{ ocil_audit_watch("/etc/gshadow") }}}

template:
    name: audit_watch
    vars:
        paths: [/etc/gshadow]
        key: identity
