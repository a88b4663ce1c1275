# bestand with one NATS server. Put BESTAND_NATS_PASSWORD, BESTAND_READ_TOKEN and BESTAND_WRITE_TOKEN into deploy/.env;
# start the password with a letter, or NATS reads it as a number. Then: docker compose -f deploy/compose.yaml up --build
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
      - ../config:/etc/bestand:ro
      - store:/var/lib/bestand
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
