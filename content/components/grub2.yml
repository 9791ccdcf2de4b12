name: grub2

packages:
    - grub2-common
    - grubby

groups:
    - boot_arguments

templates:
    - grub2_bootloader_argument

rules:
    - grub2_audit_argument
    - grub2_pti_argument
    - grub2_slab_nomerge_argument
    - grub2_vsyscall_argument
