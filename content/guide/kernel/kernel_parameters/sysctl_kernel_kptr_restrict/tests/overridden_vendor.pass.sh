#!/bin/bash

mkdir -p /etc/sysctl.d /usr/lib/sysctl.d
echo 'kernel.kptr_restrict = 0' >/usr/lib/sysctl.d/50-vendor.conf
printf '%s\n' 'kernel.kptr_restrict = 0' ' -kernel/kptr_restrict=2' '; kernel.kptr_restrict = 0' >/etc/sysctl.d/60-local.conf
echo 'kernel.kptr_restrict = 0' >/usr/lib/sysctl.d/70-masked.conf
ln -s /dev/null /etc/sysctl.d/70-masked.conf
