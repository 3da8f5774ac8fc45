groups:
  - name: regime-operations
    rules:
      - alert: RegimeStageDown
        expr: |
          label_replace(absent(regime_stage_ready{stage="ingest"} == 1), "stage", "ingest", "", "")
          or label_replace(absent(regime_stage_ready{stage="filter"} == 1), "stage", "filter", "", "")
          or label_replace(absent(regime_stage_ready{stage="recalibrate"} == 1), "stage", "recalibrate", "", "")
          or label_replace(absent(regime_stage_ready{stage="alerts"} == 1), "stage", "alerts", "", "")
          or label_replace(absent(regime_stage_ready{stage="web"} == 1), "stage", "web", "", "")
        for: 1m
        labels:
          severity: critical
          team: operations
        annotations:
          summary: "No instance of the {{ $labels.stage }} stage is ready"
          runbook: docs/monitoring.md#runbook

      - alert: RegimeInstanceNotReady
        expr: |
          regime_stage_ready == 0
          or up{job="regime-monitor"} == 0
        for: 3m
        labels:
          severity: warning
          team: operations
        annotations:
          summary: "{{ $labels.instance }} is down or not ready"
          runbook: docs/monitoring.md#runbook

      - alert: RegimeLag
        expr: sum by (stage) (regime_consumer_lag_records) > 10000
        for: 2m
        labels:
          severity: warning
          team: operations
        annotations:
          summary: "The {{ $labels.stage }} stage is far behind its input"
          runbook: docs/monitoring.md#runbook

      - alert: RegimeStaleFeed
        expr: max by (symbol) (regime_feed_stale) == 1
        labels:
          severity: warning
          team: operations
        annotations:
          summary: "{{ $labels.symbol }} has had no return for longer than its heartbeat"
          runbook: docs/monitoring.md#runbook

      - alert: RegimeFitsFailing
        expr: |
          sum(increase(regime_fits_total{outcome=~"failed|not-finite"}[1h])) > 0
          or (
            sum(increase(regime_fits_total{outcome!="accepted"}[1h])) >= 10
            and sum(increase(regime_fits_total{outcome="accepted"}[1h])) == 0
          )
        labels:
          severity: warning
          team: operations
        annotations:
          summary: "Fits are failing, so parameters grow old"
          runbook: docs/monitoring.md#runbook

      - alert: RegimeDataLost
        expr: |
          sum by (stage) (
            increase(regime_input_losses_total[15m]) > 0
            or (regime_input_losses_total > 0 unless last_over_time(regime_input_losses_total[15m] offset 15m))
          )
        labels:
          severity: critical
          team: operations
        annotations:
          summary: "Input was gone before the {{ $labels.stage }} stage read it"
          runbook: docs/monitoring.md#runbook

      - alert: RegimeRecordSetAside
        expr: |
          sum by (stage) (
            increase(regime_rejections_total{reason="set-aside"}[15m]) > 0
            or (regime_rejections_total{reason="set-aside"} > 0 unless last_over_time(regime_rejections_total{reason="set-aside"}[15m] offset 15m))
          )
        labels:
          severity: critical
          team: operations
        annotations:
          summary: "The {{ $labels.stage }} stage has set a record aside"
          runbook: docs/monitoring.md#runbook

      - alert: RegimeDeliveriesFailing
        expr: sum by (subscription) (increase(regime_deliveries_total{outcome="failed"}[2m])) > 0
        for: 5m
        labels:
          severity: warning
          team: operations
        annotations:
          summary: "Deliveries to {{ $labels.subscription }} keep failing"
          runbook: docs/monitoring.md#runbook

      - alert: RegimeDeliveriesGivenUp
        expr: |
          sum by (subscription) (
            increase(regime_deliveries_total{outcome="given-up"}[15m]) > 0
            or (regime_deliveries_total{outcome="given-up"} > 0 unless last_over_time(regime_deliveries_total{outcome="given-up"}[15m] offset 15m))
          )
        labels:
          severity: critical
          team: operations
        annotations:
          summary: "{{ $labels.subscription }} will never get some alerts"
          runbook: docs/monitoring.md#runbook

      - alert: RegimeConfigRefused
        expr: min(regime_config_valid) == 0
        for: 1m
        labels:
          severity: warning
          team: operations
        annotations:
          summary: "An edit of the config file was refused, and would stop the next start"
          runbook: docs/monitoring.md#runbook
