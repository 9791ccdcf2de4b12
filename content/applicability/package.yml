name: "cpe:/a:{arg}"
title: "Package {pkgname} is installed"

template:
    name: platform_package

args:
    openssh-server:
        pkgname: openssh-server
