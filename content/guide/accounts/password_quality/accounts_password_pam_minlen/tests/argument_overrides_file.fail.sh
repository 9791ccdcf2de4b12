#!/bin/bash
{{{ scenario_account_packages() }}}

echo 'minlen = 20' >/etc/security/pwquality.conf
sed -i --follow-symlinks 's/pam_pwquality.so.*/& \\ \n  minlen=8 # minlen=20/' /etc/pam.d/{{{ pam_shared_stacks.password[0] }}}
