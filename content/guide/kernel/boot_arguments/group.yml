title: Boot Arguments

description: |-
    Some defenses can be turned on only as the kernel starts. The checks judge what GRUB will pass at the next boot,
    and the defaults from which it makes the entries of new kernels.

platform: package[grub2-common]
