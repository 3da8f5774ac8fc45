using Prometheus;
using RegimeMonitor.Analysis.Series;

namespace RegimeMonitor.Ingest;

/// <summary>Counts the ticks that were accepted without an impossible member.</summary>
internal sealed class IgnoredMembers
{
    private static readonly (OptionalMembers Member, string Label)[] Labels =
    [
        (OptionalMembers.HighLow, "high-low"),
        (OptionalMembers.Range, "range"),
        (OptionalMembers.Split, "split"),
        (OptionalMembers.Id, "id"),
    ];

    private readonly Dictionary<OptionalMembers, Counter.Child> counters;

    public IgnoredMembers(IMetricFactory factory)
    {
        var counter = factory.CreateCounter(
            "regime_ignored_members_total",
            "Ticks that were accepted without one of their members, because its value was impossible.",
            ["member"]
        );
        counters = Labels.ToDictionary(entry => entry.Member, entry => counter.WithLabels(entry.Label));
    }

    public void Count(OptionalMembers ignored)
    {
        foreach (var (member, counter) in counters)
        {
            if (ignored.HasFlag(member))
            {
                counter.Inc();
            }
        }
    }
}
