# Build from the project's root: docker build -f deploy/Dockerfile -t bestand .
FROM rust:1.95-bookworm AS build
WORKDIR /source
COPY . .
RUN cargo install --locked --path . --root /built

FROM debian:bookworm-slim
RUN apt-get update \
 && apt-get install --yes --no-install-recommends ca-certificates curl \
 && rm -rf /var/lib/apt/lists/* \
 && useradd --system --uid 10001 bestand \
 && install --directory --owner bestand --mode 0700 /var/lib/bestand /var/backups/bestand
COPY --from=build /built/bin/bestand /usr/local/bin/bestand
USER bestand
ENV BESTAND_CONFIG=/etc/bestand BESTAND_STORE=/var/lib/bestand
VOLUME /var/lib/bestand /var/backups/bestand
EXPOSE 8418
# With HTTPS, the certificate is for the public name, not for loopback.
HEALTHCHECK CMD curl --fail --silent http://127.0.0.1:8418/health || curl --fail --silent --insecure https://127.0.0.1:8418/health
ENTRYPOINT ["bestand"]
CMD ["serve", "--listen", "0.0.0.0:8418", "--format", "json"]
