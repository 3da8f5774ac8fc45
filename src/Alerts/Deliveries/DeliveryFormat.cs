namespace RegimeMonitor.Alerts.Deliveries;

internal enum DeliveryFormat
{
    /// <summary>Each alert is posted by itself, as its JSON with a signature.</summary>
    Webhook,

    /// <summary>Alerts that come close together are posted as one message of text.</summary>
    Slack,
}
