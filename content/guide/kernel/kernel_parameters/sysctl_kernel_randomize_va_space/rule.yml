title: Randomize the Memory Layout of Processes

description: |-
    Set <tt>kernel.randomize_va_space</tt> to 2 in a file in <tt>/etc/sysctl.d</tt>.

rationale: |-
    Most exploits of a memory error need to know where code and data lie. At 2, the stack, the libraries and the
    heap all move each time a program starts.

severity: medium

identifiers:
    cce@rhel8: CCE-80916-0
    cce@rhel9: CCE-83971-2
    cce@rhel10: CCE-87876-9

warnings:
    - general: {{{ sysctl_limits() }}}

{{{ ocil_sysctl("kernel.randomize_va_space", "2") }}}

template:
    name: sysctl
    vars:
        sysctlvar: kernel.randomize_va_space
        sysctlval: 2
