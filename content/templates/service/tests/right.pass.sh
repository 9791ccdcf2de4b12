#!/bin/bash
# packages = {{{ ["systemd", PACKAGE] | unique | join(",") }}}

systemctl {{{ "enable" if STATE == "enabled" else "mask" }}} {{{ NAME }}}.service
