title: Kernel Parameters

description: |-
    At boot, the files in <tt>/etc/sysctl.d</tt> and its counterparts under <tt>/run</tt> and <tt>/usr</tt> are read
    in the order of their names, and the last value wins. The checks judge that configuration, not the running
    kernel. The fixes change both.
