#!/bin/bash
# packages = {{{ ["systemd", PACKAGE] | unique | join(",") }}}

systemctl {{{ "disable" if STATE == "enabled" else "unmask" }}} {{{ NAME }}}.service
