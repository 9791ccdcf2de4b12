title: Disable the DCCP Protocol

description: |-
    Put the lines <tt>install dccp /bin/false</tt> and <tt>blacklist dccp</tt> in a file in
    <tt>/etc/modprobe.d</tt>.

rationale: |-
    Almost nothing speaks the Datagram Congestion Control Protocol, and flaws in its code have given local users
    root.

severity: medium

identifiers:
    cce@rhel8: CCE-80833-7
    cce@rhel9: CCE-84136-1
    cce@rhel10: CCE-89435-2

warnings:
    - general: {{{ modprobe_limits() }}}

{{{ ocil_kernel_module_disabled("dccp") }}}

template:
    name: kernel_module_disabled
    vars:
        kernmodule: dccp
