product: rhel10
full_name: Red Hat Enterprise Linux 10
benchmark_id: RHEL-10

os_release_id: rhel
families: [rhel, rhel-like]
major_version_ordinal: 10
pkg_manager: dnf

facts:
    - os_linux[rhel]>=10,<11
    - not os_linux[debian]

sshd_vendor_includes:
    - /etc/crypto-policies/back-ends/opensshserver.config

reference_uris:
    baseline: urn:content:baseline
    nist: https://doi.org/10.6028/NIST.SP.800-53r5

cpes:
    - rhel10:
          name: cpe:/o:redhat:enterprise_linux:10
          title: Red Hat Enterprise Linux 10
          check_id: installed_os
