controls:
    - id: KERNEL-1
      title: Exploits learn little about memory
      levels: [standard]
      status: automated
      rules:
          - sysctl_kernel_randomize_va_space
          - sysctl_kernel_kptr_restrict
          - sysctl_kernel_dmesg_restrict
          - sysctl_fs_suid_dumpable

    - id: KERNEL-2
      title: Links cannot mislead privileged programs
      levels: [standard]
      status: automated
      rules:
          - sysctl_fs_protected_hardlinks
          - sysctl_fs_protected_symlinks

    - id: KERNEL-3
      title: Forged packets have no effect
      levels: [standard]
      status: automated
      rules:
          - sysctl_net_ipv4_tcp_syncookies
          - sysctl_net_ipv4_icmp_echo_ignore_broadcasts
          - sysctl_net_ipv4_conf_all_accept_source_route
          - sysctl_net_ipv4_conf_all_accept_redirects
          - sysctl_net_ipv4_conf_default_accept_redirects

    - id: KERNEL-4
      title: Obscure file systems and protocols stay unloaded
      levels: [standard]
      status: automated
      rules:
          - kernel_module_cramfs_disabled
          - kernel_module_dccp_disabled
          - kernel_module_rds_disabled
          - kernel_module_tipc_disabled

    - id: KERNEL-5
      title: Auditing covers every process
      levels: [standard]
      status: automated
      rules:
          - grub2_audit_argument

    - id: KERNEL-6
      title: Processes cannot inspect each other
      levels: [strict]
      status: automated
      rules:
          - sysctl_kernel_yama_ptrace_scope

    - id: KERNEL-7
      title: The server is not a router
      levels: [strict]
      status: automated
      rules:
          - sysctl_net_ipv4_ip_forward

    - id: KERNEL-8
      title: SCTP and USB storage stay unloaded
      levels: [strict]
      status: automated
      rules:
          - kernel_module_sctp_disabled
          - kernel_module_usb-storage_disabled

    - id: KERNEL-9
      title: The kernel gives up speed and compatibility for safety
      levels: [strict]
      status: automated
      rules:
          - grub2_slab_nomerge_argument
          - grub2_vsyscall_argument
          - grub2_pti_argument
