name: "cpe:/o:{arg}:{ver_specs_cpe}"
title: "The operating system is {os_name}"

versioned: true

template:
    name: platform_os_linux

args:
    debian:
        os_name: Debian
        os_id: debian
        os_id_ansible: Debian
        # Ansible adds the point release, which os-release does not have.
        version_fact: distribution_major_version
    rhel:
        os_name: Red Hat Enterprise Linux
        os_id: rhel
        os_id_ansible: RedHat
