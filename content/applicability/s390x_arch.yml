name: cpe:/a:s390x_arch
title: The architecture is s390x

exclusive: architecture

template:
    name: platform_architecture
    vars:
        machine: s390x
