#!/bin/bash
# packages = {{{ audit_package }}}
echo 'log_format = NOLOG' >>/etc/audit/auditd.conf
