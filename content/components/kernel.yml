name: kernel

packages:
    - kernel
    - procps

groups:
    - kernel
    - kernel_parameters

templates:
    - sysctl

rules:
    - sysctl_fs_protected_hardlinks
    - sysctl_fs_protected_symlinks
    - sysctl_fs_suid_dumpable
    - sysctl_kernel_dmesg_restrict
    - sysctl_kernel_kptr_restrict
    - sysctl_kernel_randomize_va_space
    - sysctl_kernel_yama_ptrace_scope
    - sysctl_net_ipv4_conf_all_accept_redirects
    - sysctl_net_ipv4_conf_all_accept_source_route
    - sysctl_net_ipv4_conf_default_accept_redirects
    - sysctl_net_ipv4_icmp_echo_ignore_broadcasts
    - sysctl_net_ipv4_ip_forward
    - sysctl_net_ipv4_tcp_syncookies
