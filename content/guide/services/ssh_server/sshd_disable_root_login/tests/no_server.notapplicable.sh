#!/bin/bash
# packages = openssh-server

{{{ "dpkg --purge --force-depends" if pkg_system == "dpkg" else "rpm --erase --nodeps" }}} openssh-server
