title: Audit from the Start of Boot

description: |-
    Add <tt>audit=1</tt> to <tt>GRUB_CMDLINE_LINUX</tt> and to every boot entry. It takes effect at the next boot.

rationale: |-
    Without this argument, the kernel cannot fully audit the processes that start before the audit daemon.

severity: medium

identifiers:
    cce@rhel8: CCE-80825-3
    cce@rhel9: CCE-83651-0
    cce@rhel10: CCE-88376-9

{{{ ocil_grub_argument("audit=1") }}}

template:
    name: grub2_bootloader_argument
    vars:
        arg_name: audit
        arg_value: "1"
