default:
    audit_package: audit
    telnet_server_package: telnet-server
    tftp_server_package: tftp-server
    # For a person who checks a rule by hand.
    package_query: rpm -q

{{% if pkg_system == "dpkg" %}}
overrides:
    audit_package: auditd
    telnet_server_package: inetutils-telnetd
    tftp_server_package: tftpd-hpa
    package_query: dpkg-query --list
{{% endif %}}
