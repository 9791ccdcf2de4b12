#!/bin/bash
# packages = systemd

[[ $(systemctl is-enabled {{{ NAME }}}.service) == {{{ STATE }}} ]]
