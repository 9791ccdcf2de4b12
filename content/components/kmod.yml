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
