#!/bin/bash
{{{ scenario_account_packages() }}}
# remediation = declined

{{{ scenario_faillock_stack() }}}
sed -i --follow-symlinks 's/so preauth/& deny=5/' /etc/pam.d/{{{ pam_shared_stacks.auth[0] }}}
