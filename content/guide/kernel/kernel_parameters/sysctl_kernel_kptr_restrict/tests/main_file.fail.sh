#!/bin/bash

mkdir -p /etc/sysctl.d /usr/lib/sysctl.d
echo 'kernel.kptr_restrict = 1' >/etc/sysctl.d/zzz.conf
echo 'kernel.kptr_restrict = 0' >>/etc/sysctl.conf
