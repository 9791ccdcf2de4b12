product: rhel9
full_name: Red Hat Enterprise Linux 9
benchmark_id: RHEL-9

os_release_id: rhel
families: [rhel, rhel-like]
major_version_ordinal: 9
pkg_manager: dnf

facts:
    - os_linux[rhel]>=9,<10
    - not os_linux[debian]

sshd_vendor_includes:
    - /etc/crypto-policies/back-ends/opensshserver.config

reference_uris:
    baseline: urn:content:baseline
    nist: https://doi.org/10.6028/NIST.SP.800-53r5

cpes:
    - rhel9:
          name: cpe:/o:redhat:enterprise_linux:9
          title: Red Hat Enterprise Linux 9
          check_id: installed_os
