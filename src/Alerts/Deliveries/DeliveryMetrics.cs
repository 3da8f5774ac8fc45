using Prometheus;

namespace RegimeMonitor.Alerts.Deliveries;

/// <summary>The metrics of one subscription.</summary>
internal sealed class DeliveryMetrics
{
    public DeliveryMetrics(IMetricFactory factory, string subscription)
    {
        var deliveries = factory.CreateCounter(
            "regime_deliveries_total",
            "Alerts that were delivered or given up, and attempts that failed.",
            ["subscription", "outcome"]
        );
        Delivered = deliveries.WithLabels(subscription, "delivered");
        Failed = deliveries.WithLabels(subscription, "failed");
        GivenUp = deliveries.WithLabels(subscription, "given-up");

        var backlogs = factory.CreateGauge(
            "regime_delivery_backlog_records",
            "Alerts that a subscription has yet to deliver or pass over.",
            ["subscription"]
        );
        Backlog = backlogs.WithLabels(subscription);
    }

    public Counter.Child Delivered { get; }

    public Counter.Child Failed { get; }

    public Counter.Child GivenUp { get; }

    public Gauge.Child Backlog { get; }
}
