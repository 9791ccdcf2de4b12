title: Install the Audit Daemon

description: |-
    Install the package <tt>{{{ audit_package }}}</tt>, so that the kernel's audit events are written to disk.

rationale: |-
    The kernel keeps only a small backlog of audit events. Without the daemon they are lost or mixed into
    other logs.

severity: medium

identifiers:
    cce@rhel8: CCE-81043-2
    cce@rhel9: CCE-83649-4
    cce@rhel10: CCE-88240-7

ocil: Run <tt>{{{ package_query }}} {{{ audit_package }}}</tt>.
ocil_clause: the package is not installed

template:
    name: package
    vars:
        name: {{{ audit_package }}}
        state: installed
