#!/bin/bash
# remediation = declined

mkdir -p /etc/modprobe.d
printf '%s\n' 'install usb_storage /bin/true' 'blacklist usb_storage' 'softdep usb* post: uas' >/etc/modprobe.d/local.conf
