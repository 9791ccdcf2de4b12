title: OpenSSH Server

description: |-
    The server reads <tt>{{{ sshd_main_config_file }}}</tt> and the files that it includes, and keeps the
    first value that it meets for each option. A <tt>Match</tt> block overrides that value for some
    connections, and the server's arguments override the files. These rules pass only if every
    connection gets an acceptable value.

platform: package[openssh-server]

warnings:
    - general: |-
          The checks follow the <tt>Include</tt> of <tt>{{{ sshd_config_dir }}}/*.conf</tt> and those that
          the distribution ships. Any other could hide a wrong value, so it fails them and the fixes decline: move
          such a file into that folder. The same goes for a quoted keyword.
    - general: |-
          The checks read the server's arguments in <tt>{{{ sshd_environment_files | join("</tt>, <tt>") }}}</tt>
          and in the service's units and drop-ins in <tt>/etc/systemd/system</tt>. A wrong value there, another
          configuration file (<tt>-f</tt>) or another <tt>EnvironmentFile</tt> fails them, and the fixes decline.
          They do not see a server that is started in another way.
    - general: |-
          The checks read times such as 90, 90s, 2m, 1m30s and 1h30m. They fail other spellings, which the fixes
          rewrite in seconds. They fail a file that is not UTF-8, whose comments the fixes recode from Latin-1.
    - functionality: |-
          The fixes comment out wrong values in <tt>Match</tt> blocks. They decline to turn off a method that
          <tt>AuthenticationMethods</tt> names, and undo a change that <tt>sshd -t</tt> refuses. They do not reload
          the server: reload it, and open a second session before you close the first.
