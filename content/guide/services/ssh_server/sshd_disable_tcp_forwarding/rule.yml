title: Disable TCP Forwarding over SSH

description: |-
    Set <tt>AllowTcpForwarding</tt> to <tt>no</tt>, so that the server opens no tunnels for its clients.

rationale: |-
    A tunnel carries traffic past firewalls, to services that trust the server's address. Users who have a
    shell can still run a forwarder of their own.

severity: medium

warnings:
    - functionality: |-
          Jump hosts and some remote development tools need TCP forwarding.

{{{ ocil_sshd_option("AllowTcpForwarding", "no") }}}

template:
    name: sshd_option
    vars:
        parameter: AllowTcpForwarding
        value: "no"
        default: "yes"
