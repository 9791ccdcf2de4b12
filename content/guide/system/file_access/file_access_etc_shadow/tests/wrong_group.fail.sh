#!/bin/bash
chgrp users /etc/shadow
