# A daemon, two workers, Prometheus and Grafana, reachable from this machine only. From the project's root:
#   deploy/compose/make-secrets ~/wend-secrets
#   WEND_SECRETS=~/wend-secrets docker compose -f deploy/compose.yaml up --build
name: wend

x-confined: &confined
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-node: &node
  <<: *confined
  build:
    context: ..
    dockerfile: deploy/Dockerfile
  read_only: true
  stop_grace_period: 40s

services:
  wend:
    <<: *node
    command: [serve, --config, /etc/wend/wend.toml]
    volumes: ["./compose/daemon.toml:/etc/wend/wend.toml:ro", /var/cache/wend]
    secrets: [token, ca.pem, daemon.pem, daemon.key]
    ports: ["127.0.0.1:7410:7410", "127.0.0.1:7411:7411"]
    healthcheck:
      test: [CMD, curl, --fail, --silent, --noproxy, "*", "http://127.0.0.1:7410/readyz"]
      interval: 10s

  worker:
    <<: *node
    command: [worker, --config, /etc/wend/wend.toml]
    volumes: ["./compose/worker.toml:/etc/wend/wend.toml:ro", /var/cache/wend]
    secrets: [ca.pem, worker.pem, worker.key]
    deploy:
      replicas: 2

  prometheus:
    <<: *confined
    image: prom/prometheus:v2.53.0
    volumes:
      - ./compose/prometheus.yml:/etc/prometheus/prometheus.yml:ro
      - ./prometheus/alerts.yml:/etc/prometheus/alerts.yml:ro
      - prometheus:/prometheus
    secrets: [token]
    ports: ["127.0.0.1:9090:9090"]

  grafana:
    <<: *confined
    image: grafana/grafana:11.6.0
    environment:
      PROMETHEUS_URL: http://prometheus:9090
      GF_SECURITY_ADMIN_PASSWORD__FILE: /run/secrets/grafana-password
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /usr/share/wend/deploy/grafana/dashboards/wend.json
    volumes:
      - ./grafana/provisioning:/etc/grafana/provisioning:ro
      - ./grafana/dashboards:/usr/share/wend/deploy/grafana/dashboards:ro
      - grafana:/var/lib/grafana
    secrets: [grafana-password]
    ports: ["127.0.0.1:3000:3000"]

volumes:
  prometheus:
  grafana:

secrets:
  token: {file: "${WEND_SECRETS:?name the folder that compose/make-secrets made}/token"}
  grafana-password: {file: "${WEND_SECRETS}/grafana-password"}
  ca.pem: {file: "${WEND_SECRETS}/ca.pem"}
  daemon.pem: {file: "${WEND_SECRETS}/daemon.pem"}
  daemon.key: {file: "${WEND_SECRETS}/daemon.key"}
  worker.pem: {file: "${WEND_SECRETS}/worker.pem"}
  worker.key: {file: "${WEND_SECRETS}/worker.key"}
