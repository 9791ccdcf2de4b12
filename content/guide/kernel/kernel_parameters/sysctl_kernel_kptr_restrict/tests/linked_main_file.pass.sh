#!/bin/bash

mkdir -p /etc/sysctl.d /usr/lib/sysctl.d
echo 'kernel.kptr_restrict = 1' >>/etc/sysctl.conf
ln -sf ../sysctl.conf /etc/sysctl.d/99-sysctl.conf
