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

# Its sshd_config includes no drop-ins, and before 8.0p1-12 it cannot.
sshd_fix_location: main
# The crypto policy reaches sshd as arguments, in CRYPTO_POLICY.
sshd_environment_files:
    - /etc/crypto-policies/back-ends/opensshserver.config
    - /etc/sysconfig/sshd

reference_uris:
    baseline: urn:content:baseline
    nist: https://doi.org/10.6028/NIST.SP.800-53r5

cpes:
    - rhel8:
          name: cpe:/o:redhat:enterprise_linux:8
          title: Red Hat Enterprise Linux 8
          check_id: installed_os
