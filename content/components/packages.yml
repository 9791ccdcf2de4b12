name: packages

groups:
    - software

templates:
    - package

rules:
    - package_audit_installed
    - package_rsyslog_installed
    - package_sudo_installed
    - package_telnet-server_removed
    - package_tftp-server_removed
    - package_vsftpd_removed
    - package_ypserv_removed
