#!/bin/bash
# packages = sudo

echo 'Defaults !use_pty' | tee /etc/sudoers.d/{10-first,zz.ignored,zz~}
cat >/etc/sudoers.d/9-last <<'END'
Defaults !use_pty, \
    use_pty, passprompt="a, !use_pty" # , !use_pty
Defaults:root use_pty
END
