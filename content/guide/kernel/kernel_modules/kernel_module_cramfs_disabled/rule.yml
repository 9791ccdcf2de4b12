title: Disable the cramfs File System

description: |-
    Put the lines <tt>install cramfs /bin/false</tt> and <tt>blacklist cramfs</tt> in a file in
    <tt>/etc/modprobe.d</tt>.

rationale: |-
    Servers have no use for this format from embedded devices, and a crafted image reaches its parser inside the
    kernel.

severity: low

identifiers:
    cce@rhel8: CCE-81031-7
    cce@rhel9: CCE-83853-2
    cce@rhel10: CCE-90005-0

warnings:
    - general: {{{ modprobe_limits() }}}

{{{ ocil_kernel_module_disabled("cramfs") }}}

template:
    name: kernel_module_disabled
    vars:
        kernmodule: cramfs
