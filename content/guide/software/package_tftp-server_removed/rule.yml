title: Remove the TFTP Server

description: |-
    Remove the package <tt>{{{ tftp_server_package }}}</tt>.

rationale: |-
    TFTP has no authentication: whoever can reach it can read the files that it serves.

severity: medium

identifiers:
    cce@rhel8: CCE-82436-7
    cce@rhel9: CCE-84154-4
    cce@rhel10: CCE-89287-7

ocil: Run <tt>{{{ package_query }}} {{{ tftp_server_package }}}</tt>.
ocil_clause: the package is installed

template:
    name: package
    vars:
        name: {{{ tftp_server_package }}}
        state: removed
