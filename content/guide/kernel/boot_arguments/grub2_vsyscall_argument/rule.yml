title: Remove the vsyscall Page

description: |-
    Add <tt>vsyscall=none</tt> to <tt>GRUB_CMDLINE_LINUX</tt> and to every boot entry. It takes effect at the next
    boot.

rationale: |-
    This page lies at the same address in every process, which helps exploits to get around a randomized layout.

severity: medium

platform: x86_64_arch

identifiers:
    cce@rhel8: CCE-80946-7
    cce@rhel9: CCE-83842-5
    cce@rhel10: CCE-87153-3

warnings:
    - functionality: |-
          Programs and container images built on glibc 2.13 or older crash.

{{{ ocil_grub_argument("vsyscall=none") }}}

template:
    name: grub2_bootloader_argument
    vars:
        arg_name: vsyscall
        arg_value: "none"
