title: Record This Machine's Audit Events

description: |-
    Set <tt>local_events = yes</tt> in <tt>/etc/audit/auditd.conf</tt>. This is the default. A change takes
    effect when <tt>auditd</tt> restarts, or after a reboot.

rationale: |-
    Without it, the daemon only collects what other machines send, and nothing that happens here is recorded.

severity: medium

identifiers:
    cce@rhel8: CCE-82233-8
    cce@rhel9: CCE-83682-5
    cce@rhel10: CCE-88064-1

{{{ ocil_audit_setting("local_events", "yes or unset") }}}

template:
    name: config_option
    vars:
        path: /etc/audit/auditd.conf
        key: local_events
        value: "yes"
        default: "yes"
        program: auditd
        separator: spaced_equals
        ignore_case: true
        package: {{{ audit_package }}}
