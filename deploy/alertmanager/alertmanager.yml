route:
  receiver: operations
  # One notice for a whole market, or for all the instances of a stage.
  group_by: [alertname]
  group_wait: 30s
  group_interval: 5m
  repeat_interval: 4h
  routes:
    - matchers: [team = desk]
      receiver: desk
      group_wait: 2s
      group_interval: 15s

# While a stage is down every feed looks stale.
inhibit_rules:
  - source_matchers: [alertname = RegimeStageDown, stage =~ "ingest|filter"]
    target_matchers: [alertname = RegimeStaleFeed]

# Put your own addresses here, or any other of Alertmanager's integrations. These two lead nowhere.
receivers:
  - name: desk
    webhook_configs:
      - url: http://pager.invalid/desk
        # A market event does not resolve: its rule only stops firing.
        send_resolved: false
  - name: operations
    webhook_configs:
      - url: http://pager.invalid/operations
