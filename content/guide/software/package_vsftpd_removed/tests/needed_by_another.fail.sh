#!/bin/bash
# platform = multi_platform_debian
# remediation = declined

{{{ scenario_stand_in_package("vsftpd") }}}
dpkg --install /srv/stand-in/package.deb
sed -i 's/^Package: .*/Package: site-uploads\nDepends: vsftpd/' root/DEBIAN/control
dpkg-deb --build root needing.deb
dpkg --install needing.deb
