# HAProxy, two replicas and PostgreSQL:
#
#   export CLOCHE_TOKEN=$(openssl rand -hex 16) POSTGRES_PASSWORD=$(openssl rand -hex 16)
#   docker compose -f docker/compose.yaml up --build
name: cloche

x-confined: &confined
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  restart: unless-stopped

x-replica: &replica
  <<: *confined
  build:
    context: ..
    dockerfile: docker/Dockerfile
  environment:
    CLOCHE_DATABASE: postgresql://cloche@database/cloche
    PGPASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}
    CLOCHE_TOKEN: ${CLOCHE_TOKEN:?set CLOCHE_TOKEN}
    CLOCHE_TRUST_PROXY: "true"
  stop_grace_period: 70s
  depends_on:
    database:
      condition: service_healthy

services:
  balancer:
    <<: *confined
    image: haproxy:2.6
    ports: ["${PUBLISH_AT:-127.0.0.1:8080}:8080"]
    volumes: ["./haproxy.cfg:/usr/local/etc/haproxy/haproxy.cfg:ro"]
    depends_on: [replica1, replica2]

  replica1: *replica
  replica2: *replica

  database:
    <<: *confined
    image: postgres:15
    user: postgres
    environment:
      POSTGRES_USER: cloche
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}
    volumes: ["jobs:/var/lib/postgresql/data"]
    tmpfs: [/tmp, "/run/postgresql:mode=1777"]
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=cloche]
      interval: 2s
      retries: 30

volumes:
  jobs:
