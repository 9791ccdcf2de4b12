# The mapping of rules to controls is model-labelled. A rule helps toward a control; none meets one by itself.
id: nist_800_53
title: NIST SP 800-53, Revision 5
source: https://doi.org/10.6028/NIST.SP.800-53r5
reference_type: nist

controls:
    - id: AC-2(4)
      title: Automated Audit Actions
      status: partial
      rules:
          - audit_rules_usergroup_modification_passwd
          - audit_rules_usergroup_modification_shadow
          - audit_rules_usergroup_modification_group
          - audit_rules_usergroup_modification_gshadow

    - id: AC-3
      title: Access Enforcement
      status: partial
      rules:
          - sshd_enable_strictmodes
          - sshd_enable_pam
          - service_debug-shell_disabled
          - file_access_etc_passwd
          - file_access_etc_group
          - accounts_umask_etc_login_defs
          - sysctl_fs_protected_hardlinks
          - sysctl_fs_protected_symlinks

    - id: AC-6
      title: Least Privilege
      status: partial
      rules:
          - sshd_disable_root_login
          - package_sudo_installed
          - sudo_add_use_pty
          - sudo_add_env_reset
          - sudo_add_ignore_dot
          - sysctl_fs_suid_dumpable
          - sysctl_kernel_dmesg_restrict
          - sysctl_kernel_yama_ptrace_scope

    - id: AC-7
      title: Unsuccessful Logon Attempts
      status: partial
      rules:
          - sshd_set_max_auth_tries
          - accounts_passwords_pam_faillock_deny
          - accounts_passwords_pam_faillock_interval
          - accounts_passwords_pam_faillock_unlock_time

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
          - auditd_log_format

    - id: AU-9
      title: Protection of Audit Information
      status: partial
      rules:
          - package_rsyslog_installed
          - service_rsyslog_enabled
          - file_access_audit_config
          - auditd_audispd_syslog_plugin_activated

    - id: AU-12
      title: Audit Record Generation
      status: partial
      rules:
          - package_audit_installed
          - service_auditd_enabled
          - auditd_local_events
          - auditd_write_logs
          - audit_rules_sysadmin_actions
          - audit_rules_time_watch_localtime
          - sudo_custom_logfile

    - id: AU-14(1)
      title: Session Audit | System Start-up
      status: partial
      rules:
          - grub2_audit_argument

    - id: CM-5
      title: Access Restrictions for Change
      status: partial
      rules:
          - file_access_sshd_config
          - file_access_crontab
          - file_access_cron_folders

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
          - kernel_module_cramfs_disabled
          - kernel_module_dccp_disabled
          - kernel_module_rds_disabled
          - kernel_module_sctp_disabled
          - kernel_module_tipc_disabled
          - kernel_module_usb-storage_disabled

    - id: IA-2
      title: Identification and Authentication (Organizational Users)
      status: partial
      rules:
          - sshd_disable_empty_passwords
          - disable_host_auth
          - sshd_disable_rhosts

    - id: IA-5
      title: Authenticator Management
      status: partial
      rules:
          - file_access_etc_shadow
          - file_access_etc_gshadow
          - file_access_opasswd
          - accounts_password_pam_minlen
          - accounts_password_pam_minclass
          - accounts_password_pam_difok
          - accounts_password_pam_maxrepeat
          - accounts_password_pam_dictcheck
          - accounts_password_pam_enforce_root
          - accounts_maximum_age_login_defs
          - accounts_minimum_age_login_defs
          - accounts_password_warn_age_login_defs
          - set_password_hashing_algorithm_logindefs

    - id: IA-6
      title: Authentication Feedback
      status: partial
      rules:
          - sudo_disable_visiblepw

    - id: IA-11
      title: Re-authentication
      status: partial
      rules:
          - sudo_require_reauthentication

    - id: SC-5
      title: Denial-of-service Protection
      status: partial
      rules:
          - sysctl_net_ipv4_icmp_echo_ignore_broadcasts
          - sysctl_net_ipv4_tcp_syncookies

    - id: SC-7
      title: Boundary Protection
      status: partial
      rules:
          - sysctl_net_ipv4_conf_all_accept_redirects
          - sysctl_net_ipv4_conf_all_accept_source_route
          - sysctl_net_ipv4_conf_default_accept_redirects
          - sysctl_net_ipv4_ip_forward

    - id: SC-10
      title: Network Disconnect
      status: partial
      rules:
          - sshd_set_keepalive
          - sshd_set_probe_interval
          - sshd_set_login_grace_time

    - id: SI-16
      title: Memory Protection
      status: partial
      rules:
          - sysctl_kernel_kptr_restrict
          - sysctl_kernel_randomize_va_space
          - grub2_pti_argument
          - grub2_slab_nomerge_argument
          - grub2_vsyscall_argument
