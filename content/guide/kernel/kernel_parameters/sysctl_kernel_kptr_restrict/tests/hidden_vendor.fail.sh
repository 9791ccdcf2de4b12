#!/bin/bash

mkdir -p /etc/sysctl.d /usr/lib/sysctl.d
echo 'kernel.kptr_restrict = 1' >/usr/lib/sysctl.d/50-vendor.conf
echo '# kernel.kptr_restrict = 1' >/etc/sysctl.d/50-vendor.conf
