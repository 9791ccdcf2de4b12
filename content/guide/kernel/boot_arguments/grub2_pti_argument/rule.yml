title: Always Isolate Kernel Page Tables

description: |-
    Add <tt>pti=on</tt> to <tt>GRUB_CMDLINE_LINUX</tt> and to every boot entry. It takes effect at the next boot.

rationale: |-
    Separate page tables stop Meltdown and make the kernel's addresses harder to find, even on processors that claim
    to be immune.

severity: medium

platform: x86_64_arch

identifiers:
    cce@rhel8: CCE-82194-2
    cce@rhel9: CCE-83843-3
    cce@rhel10: CCE-88971-7

warnings:
    - functionality: |-
          System calls get slower.

{{{ ocil_grub_argument("pti=on") }}}

template:
    name: grub2_bootloader_argument
    vars:
        arg_name: pti
        arg_value: "on"
