#!/bin/bash
# remediation = declined

{{{ scenario_bare_sshd() }}}
printf '%s\n' 'ClientAliveInterval 5' 'ClientAliveCountMax 60' >>{{{ sshd_main_config_file }}}
