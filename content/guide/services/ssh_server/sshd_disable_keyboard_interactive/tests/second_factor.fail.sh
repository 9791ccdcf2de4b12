#!/bin/bash
# packages = openssh-server
# remediation = declined

{{{ scenario_bare_sshd() }}}
printf '%s\n' 'Match User alice' '    AuthenticationMethods publickey,keyboard-interactive' >> {{{ sshd_main_config_file }}}
