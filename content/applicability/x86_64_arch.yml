name: cpe:/a:x86_64_arch
title: The architecture is x86_64

exclusive: architecture

template:
    name: platform_architecture
    vars:
        machine: x86_64
