#!/bin/bash

mkdir -p /etc/modprobe.d
printf '%s\n' 'install usb_storage /bin/true' 'blacklist usb_storage' >/etc/modprobe.d/local.conf
printf '# caf\xe9\ninstall \\\n  usb-storage \\\n  /sbin/modprobe --ignore-install usb-storage\n' >/etc/modprobe.d/00-a.conf
