controls:
    - id: SW-1
      title: Administration and auditing have their tools
      status: automated
      rules:
          - package_sudo_installed
          - package_audit_installed
          - service_auditd_enabled

    - id: SW-2
      title: No server speaks a protocol without protection
      status: automated
      rules:
          - package_telnet-server_removed
          - package_tftp-server_removed
          - package_ypserv_removed

    - id: SW-3
      title: The console offers no shell without a password
      status: automated
      rules:
          - service_debug-shell_disabled

    - id: SW-4
      title: Logs can leave the machine
      levels: [strict]
      status: automated
      rules:
          - package_rsyslog_installed
          - service_rsyslog_enabled

    - id: SW-5
      title: Services that few servers need are off
      levels: [strict]
      status: automated
      rules:
          - package_vsftpd_removed
          - service_avahi-daemon_disabled
