# A server, two workers and PostgreSQL. docs/deployment.md explains the settings, which go in .env.
x-wordferry: &wordferry
  build: .
  restart: unless-stopped
  env_file: .env
  environment:
    WORDFERRY_DATABASE_URL: postgres://wordferry@postgres/wordferry
    PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    WORDFERRY_API_KEY: ${WORDFERRY_API_KEY:?Set WORDFERRY_API_KEY in .env}
  volumes:
    - buckets:/buckets
    - models:/models
  # Time for the answers that are on their way to be stored.
  stop_grace_period: 30s
  depends_on:
    postgres:
      condition: service_healthy

services:
  server:
    <<: *wordferry
    command: serve --host 0.0.0.0 --grpc-port 8081 --buckets /buckets --no-work
    ports:
      - 127.0.0.1:8080:8080
      - 127.0.0.1:8081:8081
    healthcheck:
      test: [CMD, node, -e, "fetch('http://127.0.0.1:8080/readyz').then((reply) => process.exit(reply.ok ? 0 : 1))"]

  worker:
    <<: *wordferry
    command: worker --buckets /buckets
    deploy:
      replicas: 2

  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: wordferry
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: pg_isready --host 127.0.0.1 --username wordferry
      interval: 2s
      retries: 30

volumes:
  buckets:
  models:
  postgres:
