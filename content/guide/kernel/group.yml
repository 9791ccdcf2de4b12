title: Kernel

description: Whoever subverts the kernel is past every other control. These rules leave less of it within reach.
