# See docs/cluster.md. NATS_TOKEN and GRAFANA_PASSWORD must be set; WORKERS, PROBLEM_FOLDER, SOLVE and RUN_NAME may be.
x-roadfront: &roadfront
  build:
    context: ..
    dockerfile: deploy/Dockerfile
  environment:
    ROADFRONT_NATS: nats://nats:4222
    ROADFRONT_NATS_TOKEN: ${NATS_TOKEN:?set NATS_TOKEN to a secret that starts with a letter}
    ROADFRONT_METRICS_HOST: 0.0.0.0
    ROADFRONT_METRICS_PORT: "9464"
  depends_on: [nats]
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  stop_grace_period: 60s
  healthcheck:
    test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:9464/healthz"]
    interval: 10s

services:
  nats:
    image: nats:2.10-alpine
    command: [nats-server, -c, /etc/nats/nats.conf]
    environment:
      NATS_TOKEN: ${NATS_TOKEN:?set NATS_TOKEN to a secret that starts with a letter}
    volumes: ["./nats.conf:/etc/nats/nats.conf:ro"]
    restart: unless-stopped

  worker:
    <<: *roadfront
    command: [worker]
    volumes: ["tiles:/cache"]
    restart: unless-stopped
    deploy:
      replicas: ${WORKERS:-2}
      resources:
        limits: { cpus: "1", memory: 2G }

  coordinator:
    <<: *roadfront
    # With --resume, a restarted coordinator goes on from its checkpoint.
    command: solve ${SOLVE:-first-road.yaml --runs 20} --out /runs/${RUN_NAME:-road} --resume --linger 15
    working_dir: /problem
    volumes: ["${PROBLEM_FOLDER:-../examples}:/problem:ro", "runs:/runs", "inputs:/cache"]
    restart: on-failure:5

  prometheus:
    image: prom/prometheus:v2.53.0
    volumes: ["./prometheus:/etc/prometheus:ro", "prometheus:/prometheus"]
    ports: ["127.0.0.1:9090:9090"]
    restart: unless-stopped

  grafana:
    image: grafana/grafana:11.1.0
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_PASSWORD:?set GRAFANA_PASSWORD}
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/roadfront.json
    volumes:
      - ./grafana/provisioning:/etc/grafana/provisioning:ro
      - ./grafana/dashboards:/etc/grafana/dashboards:ro
    ports: ["127.0.0.1:3000:3000"]
    depends_on: [prometheus]
    restart: unless-stopped

volumes:
  tiles:
  inputs:
  runs:
  prometheus:
