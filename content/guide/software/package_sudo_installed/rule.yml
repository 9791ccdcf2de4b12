title: Install sudo

description: |-
    Install the package <tt>sudo</tt>, so that administrators can act under their own names.

rationale: |-
    Without it administrators share the root password, and the logs cannot tell them apart.

severity: medium

identifiers:
    cce@rhel8: CCE-82214-8
    cce@rhel9: CCE-83523-1
    cce@rhel10: CCE-87100-4

ocil: Run <tt>{{{ package_query }}} sudo</tt>.
ocil_clause: the package is not installed

template:
    name: package
    vars:
        name: sudo
        state: installed
