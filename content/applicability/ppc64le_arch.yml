name: cpe:/a:ppc64le_arch
title: The architecture is ppc64le

exclusive: architecture

template:
    name: platform_architecture
    vars:
        machine: ppc64le
