#!/bin/bash
{{{ scenario_account_packages() }}}
# platform = multi_platform_debian
# remediation = declined

sed -i '1i auth required pam_faillock.so preauth' /etc/pam.d/common-auth
echo 'auth required pam_faillock.so authfail' >>/etc/pam.d/common-auth
