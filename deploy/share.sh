#!/bin/sh
# Copies the token and the monitoring files from the folder $1 to the folders under $2, readable by every user.
# Compose mounts a host's file with its owner and mode, and the containers run as other users than the host's.
set -eu

if [ ! -f "$1/token" ] || [ ! -s "$1/token" ]; then
  echo "deploy/token is missing or empty. Make it with: openssl rand -hex 16 > deploy/token" >&2
  exit 1
fi
mkdir -p "$2/secrets" "$2/prometheus" "$2/grafana"
rm -rf "$2"/prometheus/* "$2"/grafana/*
cp "$1/token" "$2/secrets/ballast_token"
cp -R "$1/prometheus" "$1/grafana" "$2"
chmod -R a+rX "$2"
