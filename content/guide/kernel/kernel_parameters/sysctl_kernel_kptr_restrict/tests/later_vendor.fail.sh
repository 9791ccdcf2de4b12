#!/bin/bash

mkdir -p /etc/sysctl.d /usr/lib/sysctl.d
echo 'kernel.kptr_restrict = 1' >/etc/sysctl.d/10-local.conf
echo '-kernel/kptr_restrict = 0' >/usr/lib/sysctl.d/99-vendor.conf
