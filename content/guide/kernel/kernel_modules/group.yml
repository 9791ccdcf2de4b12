title: Kernel Modules

description: |-
    The kernel loads modules on demand, often at an ordinary user's request. The checks judge the configuration of
    modprobe, which has no hold on a module that is built in or already loaded. The fixes unload one that is idle.
