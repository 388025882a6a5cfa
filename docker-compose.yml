# Flankwise on a server, behind an HTTPS proxy on the same machine. See docs/server.md.

x-flankwise: &flankwise
  build: .
  init: true
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  depends_on:
    database:
      condition: service_healthy
  volumes:
    - data:/data
  environment:
    FLANKWISE_URL: ${FLANKWISE_URL:?set FLANKWISE_URL in .env}
    FLANKWISE_SECRET_KEY: ${FLANKWISE_SECRET_KEY:?set FLANKWISE_SECRET_KEY in .env}
    FLANKWISE_DATABASE_URL: postgresql://flankwise@database:5432/flankwise
    PGPASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD in .env}
    FLANKWISE_EMAIL_FROM: ${FLANKWISE_EMAIL_FROM:-}
    FLANKWISE_EMAIL_URL: ${FLANKWISE_EMAIL_URL:-}
    FLANKWISE_PROXIES: ${FLANKWISE_PROXIES:-}
    FLANKWISE_THREADS: ${FLANKWISE_THREADS:-}
    FLANKWISE_TIME_ZONE: ${FLANKWISE_TIME_ZONE:-}

services:
  database:
    image: postgres:15-bookworm
    user: postgres
    restart: unless-stopped
    shm_size: 256mb
    environment:
      POSTGRES_USER: flankwise
      POSTGRES_DB: flankwise
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD in .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, because the image's first-run set-up already answers on the Unix socket.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=flankwise]
      interval: 5s
      timeout: 5s
      retries: 12

  web:
    <<: *flankwise
    command: [flankwise, serve, --no-worker]
    ports:
      # Each replica takes one port of the range. Only the proxy, on this machine, can reach them.
      - "127.0.0.1:8000-8003:8000"
    deploy:
      replicas: ${WEB_REPLICAS:-2}
    healthcheck:
      test: [CMD, flankwise, health]
      interval: 30s
      timeout: 20s
      start_period: 120s

  worker:
    <<: *flankwise
    command: [flankwise, worker]
    stop_grace_period: 2m
    deploy:
      replicas: ${WORKER_REPLICAS:-1}
    healthcheck:
      test: [CMD, flankwise, health, --worker]
      interval: 30s
      timeout: 20s
      start_period: 120s

volumes:
  data:
  database:
