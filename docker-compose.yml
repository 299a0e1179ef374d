# The overnight cluster. It needs three secrets in .env: see docs/operations.md.
x-riverstow: &riverstow
  build:
    context: .
    dockerfile: deploy/Dockerfile
  init: true
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  logging:
    driver: json-file
    options: {max-size: 20m, max-file: "5"}
  depends_on:
    redis: {condition: service_healthy}

services:
  redis:
    image: redis:7.4.6-alpine
    command:
      - redis-server
      - --port
      - "6379"
      - --bind
      - 0.0.0.0
      - --dir
      - /data
      - --appendonly
      - "yes"
      - --maxmemory-policy
      - noeviction
      - --requirepass
      - ${REDIS_PASSWORD:?set it in .env}
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it in .env}
    volumes: ["redis:/data"]
    restart: unless-stopped
    healthcheck:
      test: [CMD-SHELL, "redis-cli -p 6379 ping | grep -q PONG"]
      interval: 5s

  coordinator:
    <<: *riverstow
    command: [riverstow, coordinator]
    environment:
      RIVERSTOW_BROKER: redis://:${REDIS_PASSWORD:?set it in .env}@redis:6379/0
      RIVERSTOW_DATA: /data
      RIVERSTOW_HOST: 0.0.0.0
      RIVERSTOW_PORT: "8080"
      RIVERSTOW_RETENTION_DAYS: ${RIVERSTOW_RETENTION_DAYS:-}
      RIVERSTOW_TOKEN: ${RIVERSTOW_TOKEN:?set it in .env}
    ports: ["127.0.0.1:8080:8080"]
    volumes: ["ledger:/data"]
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8080/healthz')"]
      interval: 10s
      start_period: 30s

  # One core each. Scale with: docker compose up -d --scale worker=N
  worker:
    <<: *riverstow
    command: [riverstow, worker]
    environment:
      RIVERSTOW_BROKER: redis://:${REDIS_PASSWORD:?set it in .env}@redis:6379/0
      RIVERSTOW_CONCURRENCY: "1"
      RIVERSTOW_EVENTS: ${RIVERSTOW_EVENTS:-false}
      RIVERSTOW_HEALTH_FILE: /tmp/alive
    stop_grace_period: 20s
    healthcheck:
      test: [CMD-SHELL, "find /tmp/alive -mmin -1 | grep -q ."]
      interval: 15s
      start_period: 120s

  prometheus:
    image: prom/prometheus:v3.5.0
    command:
      - --config.file=/etc/prometheus/prometheus.yml
      - --storage.tsdb.path=/prometheus
      - --web.listen-address=0.0.0.0:9090
    ports: ["127.0.0.1:9090:9090"]
    volumes: ["./deploy/prometheus:/etc/prometheus:ro", "prometheus:/prometheus"]
    restart: unless-stopped
    healthcheck:
      test: [CMD, promtool, query, instant, "http://127.0.0.1:9090", "1"]
      interval: 15s

  grafana:
    image: grafana/grafana:12.2.0
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_PASSWORD:?set it in .env}
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/riverstow/riverstow.json
    ports: ["127.0.0.1:3000:3000"]
    volumes:
      - ./deploy/grafana/datasource.yml:/etc/grafana/provisioning/datasources/datasource.yml:ro
      - ./deploy/grafana/provider.yml:/etc/grafana/provisioning/dashboards/provider.yml:ro
      - ./deploy/grafana/riverstow.json:/etc/riverstow/riverstow.json:ro
      - grafana:/var/lib/grafana
    restart: unless-stopped
    depends_on:
      prometheus: {condition: service_healthy}
    healthcheck:
      test: [CMD, wget, -q, --spider, "http://127.0.0.1:3000/api/health"]
      interval: 15s
      start_period: 30s

volumes:
  redis:
  ledger:
  prometheus:
  grafana:
