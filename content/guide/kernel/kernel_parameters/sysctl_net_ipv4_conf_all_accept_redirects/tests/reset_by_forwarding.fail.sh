#!/bin/bash
# probe = stricter

# The probe sees the reset only in a root that may change forwarding.
mkdir -p /etc/sysctl.d
printf '%s\n' net.ipv4.{conf.all.accept_redirects=0,ip_forward=1,conf.all.forwarding=0} >/etc/sysctl.d/local.conf
