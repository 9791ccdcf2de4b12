title: Start the Audit Daemon at Boot

description: |-
    Enable <tt>auditd.service</tt>.

rationale: |-
    Audit events that occur while the daemon is not running are lost.

severity: medium

identifiers:
    cce@rhel8: CCE-80872-5
    cce@rhel9: CCE-90829-3
    cce@rhel10: CCE-87955-1

platform: package[audit] and package[systemd]

ocil: Run <tt>systemctl is-enabled auditd.service</tt>.
ocil_clause: it does not print "enabled"

template:
    name: service
    vars:
        name: auditd
        state: enabled
        package: {{{ audit_package }}}
