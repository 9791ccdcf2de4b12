# The mapping of rules to controls is model-labelled. A rule helps toward a control; none meets one by itself.
id: nist_800_53
title: NIST SP 800-53, Revision 5
source: https://doi.org/10.6028/NIST.SP.800-53r5
reference_type: nist

controls:
    - id: AC-3
      title: Access Enforcement
      status: partial
      rules:
          - sshd_enable_strictmodes
          - sshd_enable_pam
          - service_debug-shell_disabled

    - id: AC-6
      title: Least Privilege
      status: partial
      rules:
          - sshd_disable_root_login
          - package_sudo_installed

    - id: AC-7
      title: Unsuccessful Logon Attempts
      status: partial
      rules:
          - sshd_set_max_auth_tries

    - id: AC-12
      title: Session Termination
      status: partial
      rules:
          - sshd_set_idle_timeout

    - id: AC-17
      title: Remote Access
      status: partial
      rules:
          - sshd_disable_x11_forwarding
          - sshd_disable_tcp_forwarding
          - sshd_do_not_permit_user_env

    - id: AU-3
      title: Content of Audit Records
      status: partial
      rules:
          - sshd_set_loglevel_verbose

    - id: AU-9
      title: Protection of Audit Information
      status: partial
      rules:
          - package_rsyslog_installed
          - service_rsyslog_enabled

    - id: AU-12
      title: Audit Record Generation
      status: partial
      rules:
          - package_audit_installed
          - service_auditd_enabled

    - id: CM-7
      title: Least Functionality
      status: partial
      rules:
          - package_telnet-server_removed
          - package_tftp-server_removed
          - package_ypserv_removed
          - package_vsftpd_removed
          - service_avahi-daemon_disabled
          - sshd_disable_gssapi_auth
          - sshd_disable_keyboard_interactive

    - id: IA-2
      title: Identification and Authentication (Organizational Users)
      status: partial
      rules:
          - sshd_disable_empty_passwords
          - disable_host_auth
          - sshd_disable_rhosts

    - id: SC-10
      title: Network Disconnect
      status: partial
      rules:
          - sshd_set_keepalive
          - sshd_set_probe_interval
          - sshd_set_login_grace_time
