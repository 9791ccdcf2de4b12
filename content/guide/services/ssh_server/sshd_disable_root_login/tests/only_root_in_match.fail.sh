#!/bin/bash
# remediation = declined

{{{ scenario_bare_sshd() }}}
printf '%s\n' 'Match Address *' 'AllowUsers root' >>{{{ sshd_main_config_file }}}
