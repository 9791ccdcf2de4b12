#!/bin/bash
# packages = openssh-server
# variables = var_sshd_set_login_grace_time=60

{{{ scenario_bare_sshd() }}}
echo 'LoginGraceTime 1m' >> {{{ sshd_main_config_file }}}
