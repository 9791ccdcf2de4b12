title: Remove the NIS Server

description: |-
    Remove the package <tt>ypserv</tt>.

rationale: |-
    NIS hands out account data, password hashes included, with neither encryption nor real authentication.

severity: high

identifiers:
    cce@rhel8: CCE-82432-6
    cce@rhel9: CCE-84152-8
    cce@rhel10: CCE-88114-4

ocil: Run <tt>{{{ package_query }}} ypserv</tt>.
ocil_clause: the package is installed

template:
    name: package
    vars:
        name: ypserv
        state: removed
