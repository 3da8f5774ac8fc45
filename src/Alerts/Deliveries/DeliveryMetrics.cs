using Prometheus;

namespace RegimeMonitor.Alerts.Deliveries;

internal sealed class DeliveryMetrics
{
    public DeliveryMetrics(IMetricFactory factory, string subscription)
    {
        var deliveries = factory.CreateCounter(
            "regime_deliveries_total",
            "Alerts that were delivered or given up, and attempts that failed.",
            ["subscription", "outcome"]
        );
        (Delivered, Failed, GivenUp) = (
            deliveries.WithLabels(subscription, "delivered"),
            deliveries.WithLabels(subscription, "failed"),
            deliveries.WithLabels(subscription, "given-up")
        );
        Backlog = factory
            .CreateGauge(
                "regime_delivery_backlog_records",
                "Alerts that a subscription has yet to deliver or pass over.",
                ["subscription"]
            )
            .WithLabels(subscription);
    }

    public Counter.Child Delivered { get; }

    public Counter.Child Failed { get; }

    public Counter.Child GivenUp { get; }

    public Gauge.Child Backlog { get; }
}
