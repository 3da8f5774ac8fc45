rule_files:
  - ../rules/markets.yml

tests:
  - name: high-volatility-entry fires on a step, also on one before the first scrape, and then ends
    interval: 1m
    input_series:
      - series: regime_alerts_total{symbol="QUIET", kind="high-volatility-entry"}
        values: 0x20
      - series: regime_alerts_total{symbol="STEP", kind="high-volatility-entry"}
        values: 0x9 1x10
      - series: regime_alerts_total{symbol="NEW", kind="high-volatility-entry"}
        values: _x10 1x10
    alert_rule_test:
      - eval_time: 9m
        alertname: RegimeHighVolatilityEntry
        exp_alerts: []
      - eval_time: 11m
        alertname: RegimeHighVolatilityEntry
        exp_alerts:
          - exp_labels: {symbol: STEP, severity: warning, team: desk}
            exp_annotations: {summary: "STEP has entered high volatility", runbook: "docs/monitoring.md#runbook"}
          - exp_labels: {symbol: NEW, severity: warning, team: desk}
            exp_annotations: {summary: "NEW has entered high volatility", runbook: "docs/monitoring.md#runbook"}
      - eval_time: 18m
        alertname: RegimeHighVolatilityEntry
        exp_alerts: []

  - name: cte-breach fires on a step, also on one before the first scrape, and then ends
    interval: 1m
    input_series:
      - series: regime_alerts_total{symbol="QUIET", kind="cte-breach"}
        values: 0x20
      - series: regime_alerts_total{symbol="STEP", kind="cte-breach"}
        values: 0x9 1x10
      - series: regime_alerts_total{symbol="NEW", kind="cte-breach"}
        values: _x10 1x10
    alert_rule_test:
      - eval_time: 9m
        alertname: RegimeCteBreach
        exp_alerts: []
      - eval_time: 11m
        alertname: RegimeCteBreach
        exp_alerts:
          - exp_labels: {symbol: STEP, severity: critical, team: desk}
            exp_annotations: {summary: "STEP had a return below its forecast CTE", runbook: "docs/monitoring.md#runbook"}
          - exp_labels: {symbol: NEW, severity: critical, team: desk}
            exp_annotations: {summary: "NEW had a return below its forecast CTE", runbook: "docs/monitoring.md#runbook"}
      - eval_time: 18m
        alertname: RegimeCteBreach
        exp_alerts: []

  - name: cte-limit fires on a step, also on one before the first scrape, and then ends
    interval: 1m
    input_series:
      - series: regime_alerts_total{symbol="QUIET", kind="cte-limit"}
        values: 0x20
      - series: regime_alerts_total{symbol="STEP", kind="cte-limit"}
        values: 0x9 1x10
      - series: regime_alerts_total{symbol="NEW", kind="cte-limit"}
        values: _x10 1x10
    alert_rule_test:
      - eval_time: 9m
        alertname: RegimeCteLimit
        exp_alerts: []
      - eval_time: 11m
        alertname: RegimeCteLimit
        exp_alerts:
          - exp_labels: {symbol: STEP, severity: warning, team: desk}
            exp_annotations: {summary: "The forecast CTE of STEP has passed its limit", runbook: "docs/monitoring.md#runbook"}
          - exp_labels: {symbol: NEW, severity: warning, team: desk}
            exp_annotations: {summary: "The forecast CTE of NEW has passed its limit", runbook: "docs/monitoring.md#runbook"}
      - eval_time: 18m
        alertname: RegimeCteLimit
        exp_alerts: []

  - name: upper-cte-breach fires on a step, also on one before the first scrape, and then ends
    interval: 1m
    input_series:
      - series: regime_alerts_total{symbol="QUIET", kind="upper-cte-breach"}
        values: 0x20
      - series: regime_alerts_total{symbol="STEP", kind="upper-cte-breach"}
        values: 0x9 1x10
      - series: regime_alerts_total{symbol="NEW", kind="upper-cte-breach"}
        values: _x10 1x10
    alert_rule_test:
      - eval_time: 9m
        alertname: RegimeUpperCteBreach
        exp_alerts: []
      - eval_time: 11m
        alertname: RegimeUpperCteBreach
        exp_alerts:
          - exp_labels: {symbol: STEP, severity: critical, team: desk}
            exp_annotations: {summary: "STEP had a return above its forecast upper CTE", runbook: "docs/monitoring.md#runbook"}
          - exp_labels: {symbol: NEW, severity: critical, team: desk}
            exp_annotations: {summary: "NEW had a return above its forecast upper CTE", runbook: "docs/monitoring.md#runbook"}
      - eval_time: 18m
        alertname: RegimeUpperCteBreach
        exp_alerts: []

  - name: model-drift fires on a step, also on one before the first scrape, and then ends
    interval: 1m
    input_series:
      - series: regime_alerts_total{symbol="QUIET", kind="model-drift"}
        values: 0x20
      - series: regime_alerts_total{symbol="STEP", kind="model-drift"}
        values: 0x9 1x10
      - series: regime_alerts_total{symbol="NEW", kind="model-drift"}
        values: _x10 1x10
    alert_rule_test:
      - eval_time: 9m
        alertname: RegimeModelDrift
        exp_alerts: []
      - eval_time: 11m
        alertname: RegimeModelDrift
        exp_alerts:
          - exp_labels: {symbol: STEP, severity: warning, team: desk}
            exp_annotations: {summary: "STEP breaches its VaR too often for chance", runbook: "docs/monitoring.md#runbook"}
          - exp_labels: {symbol: NEW, severity: warning, team: desk}
            exp_annotations: {summary: "NEW breaches its VaR too often for chance", runbook: "docs/monitoring.md#runbook"}
      - eval_time: 18m
        alertname: RegimeModelDrift
        exp_alerts: []

  - name: early-cte-breach fires on a step, also on one before the first scrape, and then ends
    interval: 1m
    input_series:
      - series: regime_alerts_total{symbol="QUIET", kind="early-cte-breach"}
        values: 0x20
      - series: regime_alerts_total{symbol="STEP", kind="early-cte-breach"}
        values: 0x9 1x10
      - series: regime_alerts_total{symbol="NEW", kind="early-cte-breach"}
        values: _x10 1x10
    alert_rule_test:
      - eval_time: 9m
        alertname: RegimeEarlyCteBreach
        exp_alerts: []
      - eval_time: 11m
        alertname: RegimeEarlyCteBreach
        exp_alerts:
          - exp_labels: {symbol: STEP, severity: critical, team: desk}
            exp_annotations: {summary: "STEP is beyond its forecast CTE in its open bar", runbook: "docs/monitoring.md#runbook"}
          - exp_labels: {symbol: NEW, severity: critical, team: desk}
            exp_annotations: {summary: "NEW is beyond its forecast CTE in its open bar", runbook: "docs/monitoring.md#runbook"}
      - eval_time: 18m
        alertname: RegimeEarlyCteBreach
        exp_alerts: []

  - name: early-high-volatility fires on a step, also on one before the first scrape, and then ends
    interval: 1m
    input_series:
      - series: regime_alerts_total{symbol="QUIET", kind="early-high-volatility"}
        values: 0x20
      - series: regime_alerts_total{symbol="STEP", kind="early-high-volatility"}
        values: 0x9 1x10
      - series: regime_alerts_total{symbol="NEW", kind="early-high-volatility"}
        values: _x10 1x10
    alert_rule_test:
      - eval_time: 9m
        alertname: RegimeEarlyHighVolatility
        exp_alerts: []
      - eval_time: 11m
        alertname: RegimeEarlyHighVolatility
        exp_alerts:
          - exp_labels: {symbol: STEP, severity: warning, team: desk}
            exp_annotations: {summary: "STEP would enter high volatility if its bar closed now", runbook: "docs/monitoring.md#runbook"}
          - exp_labels: {symbol: NEW, severity: warning, team: desk}
            exp_annotations: {summary: "NEW would enter high volatility if its bar closed now", runbook: "docs/monitoring.md#runbook"}
      - eval_time: 18m
        alertname: RegimeEarlyHighVolatility
        exp_alerts: []

  - name: bad-print fires on a step, also on one before the first scrape, and then ends
    interval: 1m
    input_series:
      - series: regime_alerts_total{symbol="QUIET", kind="bad-print"}
        values: 0x20
      - series: regime_alerts_total{symbol="STEP", kind="bad-print"}
        values: 0x9 1x10
      - series: regime_alerts_total{symbol="NEW", kind="bad-print"}
        values: _x10 1x10
    alert_rule_test:
      - eval_time: 9m
        alertname: RegimeBadPrint
        exp_alerts: []
      - eval_time: 11m
        alertname: RegimeBadPrint
        exp_alerts:
          - exp_labels: {symbol: STEP, severity: info, team: desk}
            exp_annotations: {summary: "STEP had a bad print, whose alerts are withdrawn", runbook: "docs/monitoring.md#runbook"}
          - exp_labels: {symbol: NEW, severity: info, team: desk}
            exp_annotations: {summary: "NEW had a bad print, whose alerts are withdrawn", runbook: "docs/monitoring.md#runbook"}
      - eval_time: 18m
        alertname: RegimeBadPrint
        exp_alerts: []

  - name: stuck-price fires on a step, also on one before the first scrape, and then ends
    interval: 1m
    input_series:
      - series: regime_alerts_total{symbol="QUIET", kind="stuck-price"}
        values: 0x20
      - series: regime_alerts_total{symbol="STEP", kind="stuck-price"}
        values: 0x9 1x10
      - series: regime_alerts_total{symbol="NEW", kind="stuck-price"}
        values: _x10 1x10
    alert_rule_test:
      - eval_time: 9m
        alertname: RegimeStuckPrice
        exp_alerts: []
      - eval_time: 11m
        alertname: RegimeStuckPrice
        exp_alerts:
          - exp_labels: {symbol: STEP, severity: warning, team: operations}
            exp_annotations: {summary: "STEP has a price that seems stuck", runbook: "docs/monitoring.md#runbook"}
          - exp_labels: {symbol: NEW, severity: warning, team: operations}
            exp_annotations: {summary: "NEW has a price that seems stuck", runbook: "docs/monitoring.md#runbook"}
      - eval_time: 18m
        alertname: RegimeStuckPrice
        exp_alerts: []

  - name: a failed scrape does not make an old breach new
    interval: 1m
    input_series:
      - series: regime_alerts_total{symbol="OLD", kind="cte-breach"}
        values: 1x19 stale 1x20
    alert_rule_test:
      - eval_time: 25m
        alertname: RegimeCteBreach
        exp_alerts: []
