title: Record Changes to the Time Zone

description: |-
    Watch <tt>/etc/localtime</tt> for writes and attribute changes. In a <tt>.rules</tt> file in
    <tt>{{{ audit_rules_dir }}}</tt>, add: <pre>-w /etc/localtime -p wa -k time-change</pre>

rationale: |-
    Many logs are in local time. Another time zone shifts their entries and hides the order of events.

severity: low

identifiers:
    cce@rhel8: CCE-80749-5
    cce@rhel9: CCE-83839-1
    cce@rhel10: CCE-89928-6

{{{ ocil_audit_watch("/etc/localtime") }}}

template:
    name: audit_watch
    vars:
        paths: [/etc/localtime]
        key: time-change
