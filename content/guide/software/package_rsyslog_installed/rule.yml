title: Install rsyslog

description: |-
    Install the package <tt>rsyslog</tt>, so that logs can be kept in files and sent to another machine.

rationale: |-
    An intruder with root can erase local logs, but not those that have already left the machine.

severity: medium

identifiers:
    cce@rhel8: CCE-80847-7
    cce@rhel9: CCE-84063-7
    cce@rhel10: CCE-90353-4

ocil: Run <tt>{{{ package_query }}} rsyslog</tt>.
ocil_clause: the package is not installed

template:
    name: package
    vars:
        name: rsyslog
        state: installed
