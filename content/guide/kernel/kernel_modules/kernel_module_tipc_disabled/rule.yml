title: Disable the TIPC Protocol

description: |-
    Put the lines <tt>install tipc /bin/false</tt> and <tt>blacklist tipc</tt> in a file in
    <tt>/etc/modprobe.d</tt>.

rationale: |-
    Transparent Inter-Process Communication is meant for trusted clusters, and its parser has had flaws that could
    be reached over the network.

severity: low

identifiers:
    cce@rhel8: CCE-82297-3
    cce@rhel9: CCE-84065-2
    cce@rhel10: CCE-86569-1

warnings:
    - functionality: |-
          Clusters that are built on TIPC stop working.
    - general: {{{ modprobe_limits() }}}

{{{ ocil_kernel_module_disabled("tipc") }}}

template:
    name: kernel_module_disabled
    vars:
        kernmodule: tipc
