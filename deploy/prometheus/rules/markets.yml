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

      - alert: RegimeEarlyCteBreach
        expr: |
          sum by (symbol) (
            increase(regime_alerts_total{kind="early-cte-breach"}[5m]) > 0
            or (regime_alerts_total{kind="early-cte-breach"} > 0 unless last_over_time(regime_alerts_total{kind="early-cte-breach"}[15m] offset 5m))
          )
        labels:
          severity: critical
          team: desk
        annotations:
          summary: "{{ $labels.symbol }} is beyond its forecast CTE in its open bar"
          runbook: docs/monitoring.md#runbook

      - alert: RegimeEarlyHighVolatility
        expr: |
          sum by (symbol) (
            increase(regime_alerts_total{kind="early-high-volatility"}[5m]) > 0
            or (regime_alerts_total{kind="early-high-volatility"} > 0 unless last_over_time(regime_alerts_total{kind="early-high-volatility"}[15m] offset 5m))
          )
        labels:
          severity: warning
          team: desk
        annotations:
          summary: "{{ $labels.symbol }} would enter high volatility if its bar closed now"
          runbook: docs/monitoring.md#runbook

      - alert: RegimeBadPrint
        expr: |
          sum by (symbol) (
            increase(regime_alerts_total{kind="bad-print"}[5m]) > 0
            or (regime_alerts_total{kind="bad-print"} > 0 unless last_over_time(regime_alerts_total{kind="bad-print"}[15m] offset 5m))
          )
        labels:
          severity: info
          team: desk
        annotations:
          summary: "{{ $labels.symbol }} had a bad print, whose alerts are withdrawn"
          runbook: docs/monitoring.md#runbook

      - alert: RegimeStuckPrice
        expr: |
          sum by (symbol) (
            increase(regime_alerts_total{kind="stuck-price"}[5m]) > 0
            or (regime_alerts_total{kind="stuck-price"} > 0 unless last_over_time(regime_alerts_total{kind="stuck-price"}[15m] offset 5m))
          )
        labels:
          severity: warning
          team: operations
        annotations:
          summary: "{{ $labels.symbol }} has a price that seems stuck"
          runbook: docs/monitoring.md#runbook
