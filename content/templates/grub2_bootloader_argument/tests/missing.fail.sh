#!/bin/bash
# packages = grub2-common

echo 'GRUB_CMDLINE_LINUX="quiet"' >/etc/default/grub
