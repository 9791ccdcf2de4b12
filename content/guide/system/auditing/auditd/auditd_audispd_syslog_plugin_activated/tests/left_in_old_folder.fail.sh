#!/bin/bash
# packages = {{{ audit_package }}}
mkdir -p /etc/audisp/plugins.d
echo 'active = yes' >/etc/audisp/plugins.d/syslog.conf
