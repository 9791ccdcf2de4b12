title: Keep the Kernel's Object Caches Apart

description: |-
    Add <tt>slab_nomerge</tt> to <tt>GRUB_CMDLINE_LINUX</tt> and to every boot entry. It takes effect at the next
    boot.

rationale: |-
    The kernel merges caches of similar size, so an overflow in one kind of object can reach many others.

severity: medium

identifiers:
    cce@rhel8: CCE-86777-0
    cce@rhel9: CCE-87770-4
    cce@rhel10: CCE-89884-1

warnings:
    - functionality: |-
          The kernel uses slightly more memory.

{{{ ocil_grub_argument("slab_nomerge") }}}

template:
    name: grub2_bootloader_argument
    vars:
        arg_name: slab_nomerge
