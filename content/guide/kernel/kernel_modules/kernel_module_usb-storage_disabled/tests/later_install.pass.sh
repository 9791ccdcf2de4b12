#!/bin/bash

mkdir -p /etc/modprobe.d
printf '%s\n' 'install usb_storage /bin/true' 'blacklist usb_storage' >/etc/modprobe.d/local.conf
echo 'install usb-storage /sbin/modprobe --ignore-install usb-storage' >/etc/modprobe.d/other.conf
