#!/bin/bash
chown nobody /etc/shadow
