#!/bin/bash
# packages = grub2-common
# platform = multi_platform_debian
# remediation = declined

# update-grub finds no disk in this root, and fails.
mkdir -p /boot/grub /etc/default/grub.d
printf '%s\n' '### BEGIN /etc/grub.d/10_linux ###' 'linux /boot/vmlinuz-6.1 ro' '### END /etc/grub.d/10_linux ###' >/boot/grub/grub.cfg
echo 'GRUB_CMDLINE_LINUX=""' >/etc/default/grub
