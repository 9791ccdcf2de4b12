title: Disable USB Storage

description: |-
    Put the lines <tt>install usb-storage /bin/false</tt> and <tt>blacklist usb-storage</tt> in a file in
    <tt>/etc/modprobe.d</tt>.

rationale: |-
    A USB drive carries data out and programs in, past every control on the network.

severity: medium

identifiers:
    cce@rhel8: CCE-80835-2
    cce@rhel9: CCE-83851-6
    cce@rhel10: CCE-89301-6

warnings:
    - functionality: |-
          USB disks stop working, and so do the virtual media of most management controllers.
    - lockout: |-
          A system that boots from a USB disk may no longer start.
    - general: {{{ modprobe_limits() }}}

{{{ ocil_kernel_module_disabled("usb-storage") }}}

template:
    name: kernel_module_disabled
    vars:
        kernmodule: usb-storage
