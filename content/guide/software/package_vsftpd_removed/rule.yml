title: Remove the FTP Server

description: |-
    Remove the package <tt>vsftpd</tt>.

rationale: |-
    FTP sends passwords in clear text unless both ends are set up otherwise. SFTP does the same job over SSH.

severity: medium

identifiers:
    cce@rhel8: CCE-82414-4
    cce@rhel9: CCE-84159-3
    cce@rhel10: CCE-88674-7

ocil: Run <tt>{{{ package_query }}} vsftpd</tt>.
ocil_clause: the package is installed

template:
    name: package
    vars:
        name: vsftpd
        state: removed
