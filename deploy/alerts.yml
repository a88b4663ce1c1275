# Prometheus rules. Scrape /metrics as the job "bestand", with a token that has the right monitor as
# `authorization.credentials_file`.
# docs/runbook.md says what to do about each.
groups:
  - name: bestand
    rules:
      - alert: BestandDown
        expr: up{job="bestand"} == 0
        for: 5m
        labels: { severity: critical }
        annotations: { summary: The service does not answer. }
      - alert: BestandNotConsuming
        expr: bestand_nats_connected == 0
        for: 5m
        labels: { severity: critical }
        annotations: { summary: The service cannot read the stream. }
      - alert: BestandLagging
        expr: min_over_time(bestand_stream_lag_messages[30m]) > 10000
        labels: { severity: warning }
        annotations: { summary: The store has been behind the stream for half an hour. }
      - alert: BestandNoValuation
        expr: time() - bestand_last_valuation_timestamp_seconds > 26 * 3600
        labels: { severity: critical }
        annotations: { summary: There was no nightly run for over a day. }
      - alert: BestandRunUnpublished
        expr: bestand_unpublished_runs > 0
        for: 1h
        labels: { severity: warning }
        annotations: { summary: Accounting has not got a nightly run. }
      - alert: BestandRunKeptBack
        expr: bestand_kept_back_runs > 0
        labels: { severity: critical }
        annotations: { summary: Accounting gets no run until one that looks wrong is settled. }
      - alert: BestandCoversLeftOut
        expr: bestand_left_out_covers > 0
        for: 24h
        labels: { severity: warning }
        annotations: { summary: Covers have been missing from the reserve for a day. }
      - alert: BestandSkipping
        expr: increase(bestand_skipped_messages_total[1h]) > 0
        labels: { severity: warning }
        annotations: { summary: The stream has messages whose subjects are not below the prefix. }
      - alert: BestandRefusing
        expr: delta(bestand_refused_messages[1h]) > 0
        labels: { severity: warning }
        annotations: { summary: Messages were refused. }
      - alert: BestandHolding
        expr: bestand_held_events > 0
        for: 24h
        labels: { severity: warning }
        annotations: { summary: Events have been left out of the reserve for a day. }
      - alert: BestandConfigurationBroken
        expr: bestand_configuration_valid == 0
        for: 10m
        labels: { severity: warning }
        annotations: { summary: The configuration on disk has faults; the service uses the last good one. }
