title: Disable the RDS Protocol

description: |-
    Put the lines <tt>install rds /bin/false</tt> and <tt>blacklist rds</tt> in a file in <tt>/etc/modprobe.d</tt>.

rationale: |-
    Reliable Datagram Sockets serve a few database clusters. Elsewhere they are only more kernel code that a user
    can reach.

severity: low

identifiers:
    cce@rhel8: CCE-82870-7
    cce@rhel9: CCE-84064-5
    cce@rhel10: CCE-89280-2

warnings:
    - functionality: |-
          Oracle RAC over InfiniBand uses RDS.
    - general: {{{ modprobe_limits() }}}

{{{ ocil_kernel_module_disabled("rds") }}}

template:
    name: kernel_module_disabled
    vars:
        kernmodule: rds
