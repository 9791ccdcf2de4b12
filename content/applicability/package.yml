name: "cpe:/a:{arg}:{ver_specs_cpe}"
title: "Package {pkgname} is installed"

versioned: true

template:
    name: platform_package

args:
    openssh-server:
        pkgname: openssh-server
        epoch: {dpkg: 1}
    audit:
        pkgname: {{{ audit_package }}}
        epoch: {dpkg: 1}
    libpwquality:
        pkgname: {{{ pwquality_package }}}
    pam:
        pkgname: {{{ pam_package }}}
    sudo:
        pkgname: sudo
    rsyslog:
        pkgname: rsyslog
    systemd:
        pkgname: systemd
    grub2-common:
        pkgname: grub2-common
