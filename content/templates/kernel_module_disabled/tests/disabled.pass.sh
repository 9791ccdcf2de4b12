#!/bin/bash

mkdir -p /etc/modprobe.d
printf '%s\n' 'install {{{ KERNMODULE }}} /bin/false' 'blacklist {{{ KERNMODULE }}}' >/etc/modprobe.d/local.conf
