# bestand with one NATS server. Put BESTAND_NATS_PASSWORD, BESTAND_READ_TOKEN and BESTAND_WRITE_TOKEN into deploy/.env;
# start the password with a letter, or NATS reads it as a number. Put the configuration into deploy/config, readable by
# the user 10001, or name its folder as BESTAND_CONFIG_FOLDER; `bestand init deploy/config` writes a starter. Then:
#   docker compose -f deploy/compose.yaml up --build
#   docker compose -f deploy/compose.yaml exec bestand bestand backup /var/backups/bestand/DATE.age --encrypt-to age1…
name: bestand

services:
  nats:
    image: nats:2.11-alpine
    command: ["--config", "/etc/nats/nats.conf", "--addr", "0.0.0.0"]
    environment:
      BESTAND_NATS_PASSWORD: ${BESTAND_NATS_PASSWORD:?}
    volumes:
      - ./nats.conf:/etc/nats/nats.conf:ro
      - nats:/var/lib/nats
    ports: ["127.0.0.1:4222:4222"]
    restart: unless-stopped

  bestand:
    build:
      context: ..
      dockerfile: deploy/Dockerfile
    depends_on: [nats]
    environment:
      BESTAND_NATS_URL: nats://bestand@nats:4222
      BESTAND_NATS_PASSWORD: ${BESTAND_NATS_PASSWORD:?}
      BESTAND_READ_TOKEN: ${BESTAND_READ_TOKEN:?}
      BESTAND_WRITE_TOKEN: ${BESTAND_WRITE_TOKEN:?}
    volumes:
      # Not the project's config/, from which the image is built.
      - type: bind
        source: ${BESTAND_CONFIG_FOLDER:-./config}
        target: /etc/bestand
        read_only: true
        bind: { create_host_path: false }
      - store:/var/lib/bestand
      - backups:/var/backups/bestand
    ports: ["127.0.0.1:8418:8418"]
    read_only: true
    tmpfs: [/tmp]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    stop_grace_period: 30s
    restart: unless-stopped

volumes:
  nats:
  store:
  backups:
