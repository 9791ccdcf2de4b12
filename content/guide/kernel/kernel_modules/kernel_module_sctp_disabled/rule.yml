title: Disable the SCTP Protocol

description: |-
    Put the lines <tt>install sctp /bin/false</tt> and <tt>blacklist sctp</tt> in a file in
    <tt>/etc/modprobe.d</tt>.

rationale: |-
    Any user can make the kernel load this large protocol by opening a socket, and firewall rules often overlook it.

severity: medium

identifiers:
    cce@rhel8: CCE-80834-5
    cce@rhel9: CCE-84139-5
    cce@rhel10: CCE-90489-6

warnings:
    - functionality: |-
          Telephony signaling and some cluster lock managers use SCTP.
    - general: {{{ modprobe_limits() }}}

{{{ ocil_kernel_module_disabled("sctp") }}}

template:
    name: kernel_module_disabled
    vars:
        kernmodule: sctp
