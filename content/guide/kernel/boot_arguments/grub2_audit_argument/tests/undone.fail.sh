#!/bin/bash
# packages = grub2-common
# platform = multi_platform_debian

mkdir -p /etc/default/grub.d
echo 'GRUB_CMDLINE_LINUX="audit=0 audit=1 audit_backlog_limit=8192"' >/etc/default/grub
echo 'GRUB_CMDLINE_LINUX_DEFAULT="quiet audit=0"' >>/etc/default/grub
