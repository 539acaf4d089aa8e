# docker compose --profile local up     the bot against a sparring partner, on a private server
# docker compose --profile ladder up    the bot on the public ladder; see docs/deployment.md first

name: forewarn

x-locked-down: &locked-down
  init: true
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  logging:
    driver: local

x-bot: &bot
  <<: *locked-down
  build:
    context: .
    dockerfile: deploy/bot.Dockerfile
  # The first SIGTERM finishes running games.
  stop_grace_period: 20m
  # Compose cannot tell a wrong password from a crash, and a password must not be tried for ever.
  restart: on-failure:3
  healthcheck:
    test: [CMD, python, -c, "import urllib.request as u; u.urlopen('http://127.0.0.1:8377/healthz', timeout=4)"]
    interval: 30s
    timeout: 5s
    retries: 3
    start_period: 30s

x-on-local-server: &on-local-server
  <<: *bot
  profiles: [local]
  depends_on:
    showdown:
      condition: service_healthy

services:
  showdown:
    <<: *locked-down
    profiles: [local]
    build:
      context: .
      dockerfile: deploy/showdown.Dockerfile
    restart: unless-stopped
    ports: ["127.0.0.1:8000:8000"]
    healthcheck:
      test: [CMD, python, -c, "import socket; socket.create_connection(('127.0.0.1', 8000), 4)"]
      interval: 5s
      timeout: 5s
      retries: 3
      start_period: 60s

  bot:
    <<: *on-local-server
    environment:
      FOREWARN_SERVER: showdown:8000
      FOREWARN_USERNAME: Forewarn
      FOREWARN_THROTTLE: "false"
      FOREWARN_PLAY__THINK_MS: ${FOREWARN_PLAY__THINK_MS:-200}
      FOREWARN_WEB__HOST: 0.0.0.0
      FOREWARN_WEB_TOKEN: ${FOREWARN_WEB_TOKEN:-}
    ports: ["127.0.0.1:8378:8377"]
    volumes: ["local-data:/data"]

  sparring:
    <<: *on-local-server
    command: [ladder, --agent, "${SPARRING_AGENT:-random}", --think-ms, "200", --workers, "1"]
    environment:
      FOREWARN_SERVER: showdown:8000
      FOREWARN_USERNAME: Sparring
      FOREWARN_THROTTLE: "false"
      FOREWARN_STORE__KEEP_GAMES: 1h

  ladder:
    <<: *bot
    profiles: [ladder]
    # Any other setting may go in .env too.
    env_file:
      - path: .env
        required: false
    environment:
      FOREWARN_SERVER: public
      FOREWARN_USERNAME: ${FOREWARN_USERNAME:-}
      FOREWARN_PASSWORD: ${FOREWARN_PASSWORD:-}
      FOREWARN_REGISTERED_BOT: ${FOREWARN_REGISTERED_BOT:-}
      FOREWARN_WEB__HOST: 0.0.0.0
      FOREWARN_WEB_TOKEN: ${FOREWARN_WEB_TOKEN:-}
    ports: ["127.0.0.1:8377:8377"]
    volumes: ["data:/data"]

volumes:
  data:
  local-data:
