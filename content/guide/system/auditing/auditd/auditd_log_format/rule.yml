title: Put Names into Audit Records

description: |-
    Set <tt>log_format = ENRICHED</tt> in <tt>/etc/audit/auditd.conf</tt>. A change takes effect when
    <tt>auditd</tt> restarts, or after a reboot.

rationale: |-
    The daemon then adds the names of users, groups and system calls. Bare numbers mean something else on
    another machine, or after an account is deleted.

severity: low

identifiers:
    cce@rhel8: CCE-82201-5
    cce@rhel9: CCE-83696-5
    cce@rhel10: CCE-88921-2

{{{ ocil_audit_setting("log_format", "ENRICHED") }}}

template:
    name: config_option
    vars:
        path: /etc/audit/auditd.conf
        key: log_format
        value: "ENRICHED"
        program: auditd
        separator: spaced_equals
        ignore_case: true
        package: {{{ audit_package }}}
