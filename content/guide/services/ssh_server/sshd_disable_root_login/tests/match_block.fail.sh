#!/bin/bash
# packages = openssh-server

{{{ scenario_bare_sshd() }}}
printf '%s\n' 'PermitRootLogin no' 'Match Address 192.0.2.0/24' '    PermitRootLogin yes' >> {{{ sshd_main_config_file }}}
