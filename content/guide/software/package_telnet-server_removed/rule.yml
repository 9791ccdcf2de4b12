title: Remove the Telnet Server

description: |-
    Remove the package <tt>{{{ telnet_server_package }}}</tt>.

rationale: |-
    Telnet sends passwords and whole sessions in clear text.

severity: high

identifiers:
    cce@rhel8: CCE-82182-7
    cce@rhel9: CCE-84149-4
    cce@rhel10: CCE-88105-2

ocil: Run <tt>{{{ package_query }}} {{{ telnet_server_package }}}</tt>.
ocil_clause: the package is installed

template:
    name: package
    vars:
        name: {{{ telnet_server_package }}}
        state: removed
