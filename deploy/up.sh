#!/bin/sh
# Starts or upgrades the cluster of docker-compose.yml, and returns once every service is healthy.
# Usage: deploy/up.sh [WORKERS]. Without a number it keeps as many workers as there are, or starts 4.
set -eu
cd "$(dirname "$0")/.."

if docker compose version >/dev/null 2>&1; then
  compose() { docker compose "$@"; }
elif command -v docker-compose >/dev/null; then
  compose() { docker-compose "$@"; }
else
  echo "Docker Compose is not installed. See https://docs.docker.com/compose/install/" >&2
  exit 2
fi

case "${1-0}" in
  '' | *[!0-9]*)
    echo "\"$1\" is not a number of workers. Usage: deploy/up.sh [WORKERS]" >&2
    exit 2
    ;;
esac

(umask 077 && touch .env)
for name in REDIS_PASSWORD RIVERSTOW_TOKEN GRAFANA_PASSWORD; do
  if ! grep -Eq "^(export +)?$name=." .env; then
    [ -z "$(tail -c 1 .env)" ] || echo >>.env
    echo "$name=$(od -An -N24 -tx1 /dev/urandom | tr -d ' \n')" >>.env
    echo "Wrote a new $name to .env."
  fi
done

compose build
present=$(compose ps -q worker | grep -c .) || present=4
# No worker of one version may meet a coordinator of another, so workers stop first and start last.
compose stop worker
compose up -d coordinator
compose up -d --scale "worker=${1:-$present}"

waited=0
while
  # shellcheck disable=SC2046
  ailing=$(docker inspect --format '{{.Name}} {{.State.Status}} {{.State.Health.Status}}' $(compose ps -q) |
    grep -v -e ' running healthy$' -e ' exited ')
do
  if [ "$waited" -ge 300 ]; then
    printf 'Not healthy after five minutes. Read their logs with: docker logs NAME\n%s\n' "$ailing" >&2
    exit 1
  fi
  sleep 2
  waited=$((waited + 2))
done
echo "Riverstow is up at http://$(compose port coordinator 8080). Its token is RIVERSTOW_TOKEN in .env."
