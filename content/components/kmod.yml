name: kmod

packages:
    - kmod

groups:
    - kernel_modules

templates:
    - kernel_module_disabled

rules:
    - kernel_module_cramfs_disabled
    - kernel_module_dccp_disabled
    - kernel_module_rds_disabled
    - kernel_module_sctp_disabled
    - kernel_module_tipc_disabled
    - kernel_module_usb-storage_disabled

changelog:
    - id: usr-local
      version: "29"
      kind: feature-added
      summary: modprobe also reads /usr/local/lib/modprobe.d. The property modprobe_dirs says which products do.
      source: NEWS of kmod-project/kmod, "kmod 29"

    - id: alias-files
      version: "33"
      kind: feature-removed
      summary: modprobe no longer reads files whose names end in .alias. From then on, take that out of modprobe_suffixes.
      source: Commit 29cc8c2e of kmod-project/kmod, between the tags v32 and v33
