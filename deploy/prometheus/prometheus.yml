global:
  scrape_interval: 5s
  evaluation_interval: 5s

rule_files:
  - rules/*.yml

alerting:
  alertmanagers:
    - static_configs:
        - targets: ["alertmanager:9093"]

scrape_configs:
  - job_name: regime-monitor
    # By name, so that every instance of a scaled stage is found.
    dns_sd_configs:
      - names: [ingest, filter, recalibrate, alerts, web]
        type: A
        port: 5080
        refresh_interval: 10s
