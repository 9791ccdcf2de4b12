#!/bin/bash
# remediation = declined

{{{ scenario_bare_sshd() }}}
echo 'auth include /etc/pam.d/site' >>/etc/pam.d/sshd
echo '@include second-factor' >/etc/pam.d/site
echo 'auth required pam_google_authenticator.so' >/etc/pam.d/second-factor
