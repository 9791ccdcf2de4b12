#!/bin/bash

mkdir -p /etc/sysctl.d /usr/lib/sysctl.d
echo 'net.ipv4.ip_forward = 0' >/etc/sysctl.d/10-local.conf
echo 'net.ipv4.conf.all.forwarding = 1' >/usr/lib/sysctl.d/90-vendor.conf
