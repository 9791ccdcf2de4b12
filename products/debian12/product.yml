product: debian12
full_name: Debian 12
benchmark_id: DEBIAN-12

os_release_id: debian
major_version: 12
pkg_system: dpkg

facts:
    - os_linux[debian]>=12,<13
    - not os_linux[rhel]

reference_uris:
    baseline: urn:content:baseline

cpes:
    - debian12:
          name: cpe:/o:debian:debian_linux:12
          title: Debian 12
          check_id: installed_os
