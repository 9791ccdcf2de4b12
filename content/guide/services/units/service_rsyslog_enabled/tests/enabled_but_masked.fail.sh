#!/bin/bash
# packages = systemd,rsyslog

systemctl enable rsyslog.service
systemctl mask rsyslog.service
