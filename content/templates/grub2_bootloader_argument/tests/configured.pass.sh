#!/bin/bash
# packages = grub2-common

echo 'GRUB_CMDLINE_LINUX="quiet {{{ ARG_NAME ~ "=" ~ ARG_VALUE if ARG_VALUE else ARG_NAME }}}"' >/etc/default/grub
{{% if grub_tool == "grubby" -%}}
mkdir -p {{{ grub_entries_dir }}}
echo 'options ro {{{ ARG_NAME ~ "=" ~ ARG_VALUE if ARG_VALUE else ARG_NAME }}}' >{{{ grub_entries_dir }}}/test.conf
{{%- endif %}}
