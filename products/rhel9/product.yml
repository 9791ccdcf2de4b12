product: rhel9
full_name: Red Hat Enterprise Linux 9
benchmark_id: RHEL-9

os_release_id: rhel
major_version: 9
pkg_system: rpm

facts:
    - os_linux[rhel]>=9,<10
    - not os_linux[debian]

sshd_vendor_includes:
    - /etc/crypto-policies/back-ends/opensshserver.config

reference_uris:
    baseline: urn:content:baseline

cpes:
    - rhel9:
          name: cpe:/o:redhat:enterprise_linux:9
          title: Red Hat Enterprise Linux 9
          check_id: installed_os
