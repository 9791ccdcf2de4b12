name: "cpe:/a:{arg}:{ver_specs_cpe}"
title: "Package {pkgname} is installed"

versioned: true

template:
    name: platform_package

args:
    openssh-server:
        pkgname: openssh-server
        epoch: {dpkg: 1, rpm: 0}
    audit:
        pkgname: {{{ audit_package }}}
        epoch: {dpkg: 1, rpm: 0}
    libpwquality:
        pkgname: {{{ pwquality_package }}}
        epoch: 0
    pam:
        pkgname: {{{ pam_package }}}
        epoch: 0
    sudo:
        pkgname: sudo
        epoch: 0
    rsyslog:
        pkgname: rsyslog
        epoch: 0
    systemd:
        pkgname: systemd
        epoch: 0
    grub2-common:
        pkgname: grub2-common
        epoch: {dpkg: 0, rpm: 1}
