# Copy portal.env.example to .env and fill it in. Then: docker compose up --build --detach
name: diversion-portal

x-portal: &portal
  image: diversion-portal
  pull_policy: never
  env_file: .env
  environment:
    DATABASE_URL: postgres://diversion:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}@postgres/diversion
    REDIS_URL: redis://redis/0
    TRUSTED_PROXIES: &subnet 172.29.53.0/24
  # Holds the generated secret key, which every process must share.
  volumes: [home:/var/lib/diversion-portal]
  cap_drop: [ALL]
  init: true
  logging: &rotated { driver: local }
  restart: unless-stopped
  stop_grace_period: 60s
  depends_on:
    redis: { condition: service_started }
    setup: { condition: service_completed_successfully }

x-web: &web
  <<: *portal
  command: diversion-portal serve --host 0.0.0.0
  ulimits: { nofile: 65536 }
  healthcheck:
    test: [CMD, python, -c, "import urllib.request as web; web.urlopen('http://127.0.0.1:8000/health/live')"]
    start_period: 30s

services:
  setup:
    <<: *portal
    build: { context: .., dockerfile: deploy/Dockerfile }
    pull_policy: build
    command: diversion-portal setup
    restart: "no"
    depends_on:
      postgres: { condition: service_healthy }

  web-1: *web
  web-2: *web

  worker:
    <<: *portal
    command: celery --app portal worker

  beat:
    <<: *portal
    command: celery --app portal beat

  postgres:
    image: postgres:15
    command: postgres -c max_connections=200
    environment:
      POSTGRES_DB: diversion
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD}
      POSTGRES_USER: diversion
    volumes: [database:/var/lib/postgresql/data]
    healthcheck:
      test: pg_isready --host 127.0.0.1 --username diversion
      interval: 3s
      start_period: 60s
    logging: *rotated
    restart: unless-stopped

  redis:
    image: redis:7
    # It holds nothing that the database doesn't, so it needs no disk.
    command: [redis-server, --save, ""]
    logging: *rotated
    restart: unless-stopped

  proxy:
    image: caddy:2
    environment:
      BASE_URL: ${BASE_URL:?Set BASE_URL in .env}
      WEB_PROCESSES: web-1:8000 web-2:8000
    ports: ["80:80", "443:443"]
    volumes: [./Caddyfile:/etc/caddy/Caddyfile:ro, certificates:/data]
    ulimits: { nofile: 65536 }
    logging: *rotated
    restart: unless-stopped

networks:
  default:
    ipam:
      config: [subnet: *subnet]

volumes:
  certificates:
  database:
  home:
