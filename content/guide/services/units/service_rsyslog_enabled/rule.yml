title: Start rsyslog at Boot

description: |-
    Enable <tt>rsyslog.service</tt>.

rationale: |-
    Logs are forwarded only while it runs.

severity: medium

identifiers:
    cce@rhel8: CCE-80886-5
    cce@rhel9: CCE-83989-4
    cce@rhel10: CCE-90584-4

platform: package[rsyslog] and package[systemd]

ocil: Run <tt>systemctl is-enabled rsyslog.service</tt>.
ocil_clause: it does not print "enabled"

template:
    name: service
    vars:
        name: rsyslog
        state: enabled
        package: rsyslog
