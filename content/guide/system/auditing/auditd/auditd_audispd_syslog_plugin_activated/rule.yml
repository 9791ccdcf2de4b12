title: Send Audit Records to Syslog

description: |-
    Set <tt>active = yes</tt> in the <tt>syslog.conf</tt> of the audit plugins. A change takes effect when
    <tt>auditd</tt> restarts, or after a reboot.

rationale: |-
    Syslog can forward the records to another machine, where an intruder who becomes root here cannot erase
    them.

severity: medium

identifiers:
    cce@rhel8: CCE-80677-8
    cce@rhel9: CCE-83695-7
    cce@rhel10: CCE-90119-9

warnings:
    - dependency: |-
          Some distributions ship this plugin in the package <tt>audispd-plugins</tt>. Until its file is there,
          the check and the fix both fail.
    - performance: |-
          Every record is stored twice, and may reach logs that more people can read.

{{{ ocil_audit_setting("active", "yes", "/etc/audit/plugins.d/syslog.conf /etc/audisp/plugins.d/syslog.conf") }}}

template:
    name: config_option
    vars:
        path: /etc/audit/plugins.d/syslog.conf
        key: active
        value: "yes"
        program: auditd
        separator: spaced_equals
        ignore_case: true
        package: {{{ audit_package }}}

polymorphism: merged
variants:
    - id: audispd
      platform: package[audit]<3.0
      description: Before audit 3.0, the file is in <tt>/etc/audisp/plugins.d</tt>.
      template:
          vars:
              path: /etc/audisp/plugins.d/syslog.conf

    - id: auditd
      platform: package[audit]>=3.0
      description: Since audit 3.0, the file is in <tt>/etc/audit/plugins.d</tt>.
