#!/bin/bash
# The image's health check. Bash's own sockets save installing an HTTP client.
set -eu
exec 3<>"/dev/tcp/127.0.0.1/${CLOCHE_PORT:-8080}"
# Bash cannot speak TLS, so then it has to be enough that the port answers.
[ -z "${CLOCHE_TLS_CERT:-}" ] || exit 0
printf 'GET /health HTTP/1.0\r\n\r\n' >&3
read -r -t 2 _ status _ <&3
[ "$status" = 200 ]
