title: Turn Off the Debug Shell

description: |-
    Mask <tt>debug-shell.service</tt>, so that nothing can start it.

rationale: |-
    It gives anyone at the console a root shell on tty9, with no password.

severity: medium

identifiers:
    cce@rhel8: CCE-80876-6
    cce@rhel9: CCE-90724-6
    cce@rhel10: CCE-90212-2

platform: package[systemd]

ocil: Run <tt>systemctl is-enabled debug-shell.service</tt>.
ocil_clause: it does not print "masked"

template:
    name: service
    vars:
        name: debug-shell
        state: masked
