#!/bin/bash
{{{ scenario_account_packages() }}}
# remediation = declined
# probe = stricter

{{{ scenario_faillock_stack("deny=3") }}}
sed -i '1a auth sufficient pam_userdb.so db=/etc/users' /etc/pam.d/sshd
