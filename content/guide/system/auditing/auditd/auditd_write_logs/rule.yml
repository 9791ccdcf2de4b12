title: Write Audit Records to Disk

description: |-
    Set <tt>write_logs = yes</tt> in <tt>/etc/audit/auditd.conf</tt>. This is the default, unless
    <tt>log_format</tt> is <tt>NOLOG</tt>. A change takes effect when <tt>auditd</tt> restarts, or after
    a reboot.

rationale: |-
    Records that only go to a plugin are lost whenever the plugin or its network fails.

severity: medium

identifiers:
    cce@rhel8: CCE-82366-6
    cce@rhel9: CCE-83705-4
    cce@rhel10: CCE-88724-0

{{{ ocil_audit_setting("write_logs", "yes or unset") }}}

template:
    name: config_option
    vars:
        path: /etc/audit/auditd.conf
        key: write_logs
        value: "yes"
        default: "yes"
        program: auditd
        separator: spaced_equals
        ignore_case: true
        package: {{{ audit_package }}}
