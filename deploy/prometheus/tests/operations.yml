rule_files:
  - ../rules/operations.yml

tests:
  - name: a stage is down when its last instance is gone or not ready
    interval: 1m
    input_series:
      - series: regime_stage_ready{stage="ingest", instance="a"}
        values: 1x10
      - series: regime_stage_ready{stage="ingest", instance="b"}
        values: 1 1 0x8
      - series: regime_stage_ready{stage="filter", instance="c"}
        values: 1 1 1 stale
      - series: regime_stage_ready{stage="recalibrate", instance="d"}
        values: 1x10
      - series: regime_stage_ready{stage="alerts", instance="e"}
        values: 1x7 0 0 0
      - series: regime_stage_ready{stage="web", instance="f"}
        values: 1x10
    alert_rule_test:
      - eval_time: 2m
        alertname: RegimeStageDown
        exp_alerts: []
      - eval_time: 10m
        alertname: RegimeStageDown
        exp_alerts:
          - exp_labels: {stage: filter, severity: critical, team: operations}
            exp_annotations: {summary: "No instance of the filter stage is ready", runbook: "docs/monitoring.md#runbook"}
          - exp_labels: {stage: alerts, severity: critical, team: operations}
            exp_annotations: {summary: "No instance of the alerts stage is ready", runbook: "docs/monitoring.md#runbook"}
      - eval_time: 6m
        alertname: RegimeInstanceNotReady
        exp_alerts:
          - exp_labels: {stage: ingest, instance: b, severity: warning, team: operations}
            exp_annotations: {summary: "b is down or not ready", runbook: "docs/monitoring.md#runbook"}

  - name: lag must last
    interval: 1m
    input_series:
      - series: regime_consumer_lag_records{stage="filter", partition="0"}
        values: 0 20000 0 6000x5
      - series: regime_consumer_lag_records{stage="filter", partition="1"}
        values: 0 0 0 6000x5
    alert_rule_test:
      - eval_time: 2m
        alertname: RegimeLag
        exp_alerts: []
      - eval_time: 6m
        alertname: RegimeLag
        exp_alerts:
          - exp_labels: {stage: filter, severity: warning, team: operations}
            exp_annotations: {summary: "The filter stage is far behind its input", runbook: "docs/monitoring.md#runbook"}

  - name: a stale feed ends when the feed resumes
    interval: 1m
    input_series:
      - series: regime_feed_stale{symbol="SPX"}
        values: 0 1 0
    alert_rule_test:
      - eval_time: 1m
        alertname: RegimeStaleFeed
        exp_alerts:
          - exp_labels: {symbol: SPX, severity: warning, team: operations}
            exp_annotations: {summary: "SPX has had no return for longer than its heartbeat", runbook: "docs/monitoring.md#runbook"}
      - eval_time: 2m
        alertname: RegimeStaleFeed
        exp_alerts: []

  - name: declined fits are normal while others are accepted, and a failure is not
    interval: 1m
    input_series:
      - series: regime_fits_total{outcome="accepted"}
        values: 0+1x30
      - series: regime_fits_total{outcome="indistinct"}
        values: 0+1x30
      - series: regime_fits_total{outcome="failed"}
        values: 0x25 1x5
    alert_rule_test:
      - eval_time: 20m
        alertname: RegimeFitsFailing
        exp_alerts: []
      - eval_time: 30m
        alertname: RegimeFitsFailing
        exp_alerts:
          - exp_labels: {severity: warning, team: operations}
            exp_annotations: {summary: "Fits are failing, so parameters grow old", runbook: "docs/monitoring.md#runbook"}

  - name: many fits and none accepted
    interval: 1m
    input_series:
      - series: regime_fits_total{outcome="accepted"}
        values: 5x30
      - series: regime_fits_total{outcome="unfittable"}
        values: 0+1x30
    alert_rule_test:
      - eval_time: 5m
        alertname: RegimeFitsFailing
        exp_alerts: []
      - eval_time: 20m
        alertname: RegimeFitsFailing
        exp_alerts:
          - exp_labels: {severity: warning, team: operations}
            exp_annotations: {summary: "Fits are failing, so parameters grow old", runbook: "docs/monitoring.md#runbook"}

  - name: a loss that a stage finds at its start
    interval: 1m
    input_series:
      - series: regime_input_losses_total{stage="ingest"}
        values: 0x30
      - series: regime_input_losses_total{stage="filter"}
        values: _x20 1x10
    alert_rule_test:
      - eval_time: 19m
        alertname: RegimeDataLost
        exp_alerts: []
      - eval_time: 21m
        alertname: RegimeDataLost
        exp_alerts:
          - exp_labels: {stage: filter, severity: critical, team: operations}
            exp_annotations: {summary: "Input was gone before the filter stage read it", runbook: "docs/monitoring.md#runbook"}

  - name: a record is set aside, also before the first scrape, and other rejections page nobody
    interval: 1m
    input_series:
      - series: regime_rejections_total{stage="ingest", reason="late"}
        values: 0+5x30
      - series: regime_rejections_total{stage="filter", reason="bad-print"}
        values: 0+1x30
      - series: regime_rejections_total{stage="filter", reason="set-aside"}
        values: 0x20 1x10
      - series: regime_rejections_total{stage="alerts", reason="set-aside"}
        values: _x20 1x10
    alert_rule_test:
      - eval_time: 19m
        alertname: RegimeRecordSetAside
        exp_alerts: []
      - eval_time: 22m
        alertname: RegimeRecordSetAside
        exp_alerts:
          - exp_labels: {stage: filter, severity: critical, team: operations}
            exp_annotations: {summary: "The filter stage has set a record aside", runbook: "docs/monitoring.md#runbook"}
          - exp_labels: {stage: alerts, severity: critical, team: operations}
            exp_annotations: {summary: "The alerts stage has set a record aside", runbook: "docs/monitoring.md#runbook"}

  - name: deliveries fail and are given up
    interval: 1m
    input_series:
      - series: regime_deliveries_total{subscription="desk", outcome="failed"}
        values: 0+2x20
      - series: regime_deliveries_total{subscription="room", outcome="failed"}
        values: 0 3x20
      - series: regime_deliveries_total{subscription="desk", outcome="given-up"}
        values: 0x15 4x5
    alert_rule_test:
      - eval_time: 10m
        alertname: RegimeDeliveriesFailing
        exp_alerts:
          - exp_labels: {subscription: desk, severity: warning, team: operations}
            exp_annotations: {summary: "Deliveries to desk keep failing", runbook: "docs/monitoring.md#runbook"}
      - eval_time: 10m
        alertname: RegimeDeliveriesGivenUp
        exp_alerts: []
      - eval_time: 18m
        alertname: RegimeDeliveriesGivenUp
        exp_alerts:
          - exp_labels: {subscription: desk, severity: critical, team: operations}
            exp_annotations: {summary: "desk will never get some alerts", runbook: "docs/monitoring.md#runbook"}

  - name: a refused edit that stays
    interval: 1m
    input_series:
      - series: regime_config_valid
        values: 1 0 0 0
    alert_rule_test:
      - eval_time: 1m
        alertname: RegimeConfigRefused
        exp_alerts: []
      - eval_time: 3m
        alertname: RegimeConfigRefused
        exp_alerts:
          - exp_labels: {severity: warning, team: operations}
            exp_annotations: {summary: "An edit of the config file was refused, and would stop the next start", runbook: "docs/monitoring.md#runbook"}
