product: debian12
full_name: Debian 12
benchmark_id: DEBIAN-12

os_release_id: debian
families: [debian, debian-like]
major_version_ordinal: 12
pkg_manager: apt_get

facts:
    - os_linux[debian]>=12,<13
    - not os_linux[rhel]

reference_uris:
    baseline: urn:content:baseline
    nist: https://doi.org/10.6028/NIST.SP.800-53r5

cpes:
    - debian12:
          name: cpe:/o:debian:debian_linux:12
          title: Debian 12
          check_id: installed_os
