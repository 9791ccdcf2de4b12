product: rhel8
full_name: Red Hat Enterprise Linux 8
benchmark_id: RHEL-8

os_release_id: rhel
families: [rhel, rhel-like]
major_version_ordinal: 8
pkg_manager: dnf

facts:
    - os_linux[rhel]>=8,<9
    - not os_linux[debian]

# Its OpenSSH 8.0 has no Include.
sshd_fix_location: main

reference_uris:
    baseline: urn:content:baseline
    nist: https://doi.org/10.6028/NIST.SP.800-53r5

cpes:
    - rhel8:
          name: cpe:/o:redhat:enterprise_linux:8
          title: Red Hat Enterprise Linux 8
          check_id: installed_os
