# These page from the counters and not the gauges, so a backfill pages nobody.
# increase() misses a series that is above zero when it is first scraped. The second clause of each rule catches that.
groups:
  - name: regime-markets
    rules:
      - alert: RegimeHighVolatilityEntry
        expr: |
          sum by (symbol) (
            increase(regime_alerts_total{kind="high-volatility-entry"}[5m]) > 0
            or (regime_alerts_total{kind="high-volatility-entry"} > 0 unless last_over_time(regime_alerts_total{kind="high-volatility-entry"}[15m] offset 5m))
          )
        labels:
          severity: warning
          team: desk
        annotations:
          summary: "{{ $labels.symbol }} has entered high volatility"
          runbook: docs/monitoring.md#runbook

      - alert: RegimeCteBreach
        expr: |
          sum by (symbol) (
            increase(regime_alerts_total{kind="cte-breach"}[5m]) > 0
            or (regime_alerts_total{kind="cte-breach"} > 0 unless last_over_time(regime_alerts_total{kind="cte-breach"}[15m] offset 5m))
          )
        labels:
          severity: critical
          team: desk
        annotations:
          summary: "{{ $labels.symbol }} had a return below its forecast CTE"
          runbook: docs/monitoring.md#runbook

      - alert: RegimeCteLimit
        expr: |
          sum by (symbol) (
            increase(regime_alerts_total{kind="cte-limit"}[5m]) > 0
            or (regime_alerts_total{kind="cte-limit"} > 0 unless last_over_time(regime_alerts_total{kind="cte-limit"}[15m] offset 5m))
          )
        labels:
          severity: warning
          team: desk
        annotations:
          summary: "The forecast CTE of {{ $labels.symbol }} has passed its limit"
          runbook: docs/monitoring.md#runbook

      - alert: RegimeUpperCteBreach
        expr: |
          sum by (symbol) (
            increase(regime_alerts_total{kind="upper-cte-breach"}[5m]) > 0
            or (regime_alerts_total{kind="upper-cte-breach"} > 0 unless last_over_time(regime_alerts_total{kind="upper-cte-breach"}[15m] offset 5m))
          )
        labels:
          severity: critical
          team: desk
        annotations:
          summary: "{{ $labels.symbol }} had a return above its forecast upper CTE"
          runbook: docs/monitoring.md#runbook

      - alert: RegimeModelDrift
        expr: |
          sum by (symbol) (
            increase(regime_alerts_total{kind="model-drift"}[5m]) > 0
            or (regime_alerts_total{kind="model-drift"} > 0 unless last_over_time(regime_alerts_total{kind="model-drift"}[15m] offset 5m))
          )
        labels:
          severity: warning
          team: desk
        annotations:
          summary: "{{ $labels.symbol }} breaches its VaR too often for chance"
          runbook: docs/monitoring.md#runbook
