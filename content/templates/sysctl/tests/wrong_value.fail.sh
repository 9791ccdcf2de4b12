#!/bin/bash

mkdir -p /etc/sysctl.d
echo "{{{ SYSCTLVAR }}} = {{{ 0 if SYSCTLVAL else 1 }}}" >/etc/sysctl.d/99-zz.conf
