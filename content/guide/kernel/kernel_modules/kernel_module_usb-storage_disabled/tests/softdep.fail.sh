#!/bin/bash

mkdir -p /etc/modprobe.d
printf '%s\n' 'install usb_storage /bin/true' 'blacklist usb_storage' >/etc/modprobe.d/local.conf
echo 'softdep usb-storage post: uas' >/etc/modprobe.d/other.conf
