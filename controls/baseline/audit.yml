controls:
    - id: AUDIT-1
      title: Audit records are kept, and can be read elsewhere
      levels: [standard]
      status: automated
      rules:
          - auditd_local_events
          - auditd_write_logs
          - auditd_log_format

    - id: AUDIT-2
      title: Changes to accounts and privileges are recorded
      levels: [standard]
      status: automated
      rules:
          - audit_rules_usergroup_modification_passwd
          - audit_rules_usergroup_modification_shadow
          - audit_rules_usergroup_modification_group
          - audit_rules_usergroup_modification_gshadow
          - audit_rules_sysadmin_actions

    - id: AUDIT-3
      title: Changes to the time zone are recorded
      levels: [standard]
      status: automated
      rules:
          - audit_rules_time_watch_localtime

    - id: AUDIT-4
      title: Audit records reach syslog
      levels: [strict]
      status: automated
      rules:
          - auditd_audispd_syslog_plugin_activated
