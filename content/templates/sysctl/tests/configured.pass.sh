#!/bin/bash

mkdir -p /etc/sysctl.d
echo "{{{ SYSCTLVAR }}} = {{{ SYSCTLVAL }}}" >/etc/sysctl.d/99-zz.conf
