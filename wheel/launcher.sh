#!/bin/sh
# Starts the ulayout beside this script under the script's name. A wheel can hold no links.
case $0 in */*) folder=${0%/*} ;; *) folder=. ;; esac
[ -x "$folder/ulayout" ] || folder=$(dirname "$(readlink -f "$0")")
exec "$folder/ulayout" --as "${0##*/}" "$@"
