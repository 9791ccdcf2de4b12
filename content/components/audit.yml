name: audit

packages:
    - audit
    - auditd
    - audispd-plugins

groups:
    - auditing
    - audit_watches
    - auditd

templates:
    - audit_watch

rules:
    - audit_rules_sysadmin_actions
    - audit_rules_time_watch_localtime
    - audit_rules_usergroup_modification_group
    - audit_rules_usergroup_modification_gshadow
    - audit_rules_usergroup_modification_passwd
    - audit_rules_usergroup_modification_shadow
    - auditd_audispd_syslog_plugin_activated
    - auditd_local_events
    - auditd_log_format
    - auditd_write_logs
    - file_access_audit_config
    - package_audit_installed
    - service_auditd_enabled

changelog:
    - id: plugins-moved
      version: "3.0"
      kind: config-moved
      summary: audispd became part of auditd, and the plugins' files moved from /etc/audisp to /etc/audit.
      rules: [auditd_audispd_syslog_plugin_activated]
