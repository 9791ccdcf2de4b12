#!/bin/bash
# packages = sudo

printf '%s\n' 'Defaults !timestamp_timeout' 'Defaults:root timestamp_timeout="0.5"' >/etc/sudoers.d/local
