name: systemd

packages:
    - systemd

groups:
    - units

templates:
    - service

rules:
    - service_auditd_enabled
    - service_avahi-daemon_disabled
    - service_debug-shell_disabled
    - service_rsyslog_enabled
