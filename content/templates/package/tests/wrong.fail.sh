#!/bin/bash
# platform = multi_platform_debian

{{{ scenario_stand_in_package(NAME) }}}
{{% if STATE != "installed" %}}
dpkg --install /srv/stand-in/package.deb
{{% endif %}}
