title: OpenSSH Server

description: |-
    The server reads <tt>{{{ sshd_main_config_file }}}</tt> and the files that it includes, and keeps the
    first value that it meets for each option. A <tt>Match</tt> block overrides that value for some
    connections. These rules pass only if every connection gets an acceptable value.

platform: package[openssh-server]

warnings:
    - general: |-
          The checks follow the <tt>Include</tt> of <tt>{{{ sshd_config_dir }}}/*.conf</tt> and those that
          the distribution ships. Any other could hide a wrong value, so it fails them: move such a file into
          that folder. Times must be in seconds, without a unit, and keywords must not be quoted.
          A file that is not UTF-8 gives an error.
    - functionality: |-
          The fixes comment out wrong values in <tt>Match</tt> blocks. They do not reload the server: run
          <tt>sshd -t</tt>, reload it, and open a second session before you close the first.
