title: Turn Off Avahi

description: |-
    Mask <tt>avahi-daemon.service</tt>, so that nothing can start it.

rationale: |-
    Avahi announces the machine and its services to the whole local network, which a server does not need.

severity: medium

identifiers:
    cce@rhel8: CCE-82188-4
    cce@rhel9: CCE-90824-4
    cce@rhel10: CCE-90062-1

platform: package[systemd]

ocil: Run <tt>systemctl is-enabled avahi-daemon.service</tt>.
ocil_clause: it does not print "masked"

template:
    name: service
    vars:
        name: avahi-daemon
        state: masked
