name: cpe:/a:aarch64_arch
title: The architecture is aarch64

exclusive: architecture

template:
    name: platform_architecture
    vars:
        machine: aarch64
