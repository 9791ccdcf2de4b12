#!/bin/bash
# packages = {{{ audit_package }}}
# probe = broken
# remediation = declined
echo 'num_logs=9' >>/etc/audit/auditd.conf
