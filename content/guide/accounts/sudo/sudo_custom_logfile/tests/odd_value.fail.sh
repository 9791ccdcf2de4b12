#!/bin/bash
# packages = sudo
# variables = var_sudo_logfile=/var/log/$(id)&[x].log

echo 'Defaults logfile=/dev/null, use_pty' >>/etc/sudoers
