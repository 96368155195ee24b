# Put WINDROW_SECRET_KEY and POSTGRES_PASSWORD (letters and digits) in .env; see docs/operations.md.
x-windrow: &windrow
  build: .
  restart: unless-stopped
  env_file: .env
  environment:
    DATABASE_URL: postgresql://windrow:${POSTGRES_PASSWORD:?set it in .env}@postgis/windrow
    REDIS_URL: redis://redis:6379/0
    WINDROW_SECRET_KEY: ${WINDROW_SECRET_KEY:?set it in .env}
  depends_on:
    migrate: { condition: service_completed_successfully }
    redis: { condition: service_healthy }

services:
  web:
    <<: *windrow
    ports: ["127.0.0.1:8000:8000"]

  worker: # docker compose up --scale worker=4
    <<: *windrow
    command: worker
    healthcheck: { disable: true } # the image's check asks the web server, whose answer covers the workers

  migrate:
    <<: *windrow
    command: migrate
    restart: "no"
    healthcheck: { disable: true }
    depends_on:
      postgis: { condition: service_healthy }

  postgis:
    image: postgis/postgis:15-3.5 # no newer than the image's pg_dump
    restart: unless-stopped
    environment:
      POSTGRES_USER: windrow
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      test: pg_isready --host 127.0.0.1 --username windrow
      interval: 5s
      retries: 30

  redis:
    image: redis:7
    restart: unless-stopped
    command: ["redis-server", "--save", ""] # runs are recovered from the database
    healthcheck:
      test: redis-cli ping
      interval: 5s

volumes:
  database:
