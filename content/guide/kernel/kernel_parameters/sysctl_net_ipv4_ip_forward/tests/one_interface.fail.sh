#!/bin/bash

mkdir -p /etc/sysctl.d
printf '# caf\xe9\nnet.ipv4.ip_forward = 0\nnet/ipv4/conf/l*/forwarding = 1\n' >/etc/sysctl.d/local.conf
