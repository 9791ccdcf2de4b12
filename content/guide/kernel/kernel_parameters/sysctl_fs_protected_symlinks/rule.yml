title: Distrust Symbolic Links in Shared Folders

description: |-
    Set <tt>fs.protected_symlinks</tt> to 1 in a file in <tt>/etc/sysctl.d</tt>.

rationale: |-
    A link planted in a folder such as <tt>/tmp</tt> can steer a privileged program's writes to any file. The kernel
    then follows such a link only if it belongs to the follower or to the folder's owner.

severity: medium

identifiers:
    cce@rhel8: CCE-81030-9
    cce@rhel9: CCE-83900-1
    cce@rhel10: CCE-88796-8

warnings:
    - general: {{{ sysctl_limits() }}}

{{{ ocil_sysctl("fs.protected_symlinks", "1") }}}

template:
    name: sysctl
    vars:
        sysctlvar: fs.protected_symlinks
        sysctlval: 1
