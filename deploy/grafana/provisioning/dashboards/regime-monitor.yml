apiVersion: 1
providers:
  - name: regime-monitor
    folder: Regime Monitor
    type: file
    options:
      path: /etc/grafana/dashboards
