using System.Reflection;

namespace RegimeMonitor.Stages.Tests;

public sealed class DependencyTests
{
    private static readonly string[] Stages =
    [
        "RegimeMonitor.Alerts",
        "RegimeMonitor.Filter",
        "RegimeMonitor.Ingest",
        "RegimeMonitor.Recalibrate",
    ];
    private static readonly string[] Product =
    [
        .. Stages,
        "RegimeMonitor.Models",
        "RegimeMonitor.Streaming",
        "regime-monitor",
    ];

    [Fact]
    public void Models_uses_mathnet_alone() =>
        Assert.Equal(
            ["MathNet.Numerics"],
            References("RegimeMonitor.Models")
                .Where(name => !name.StartsWith("System.", StringComparison.Ordinal) || name == "System.Reactive")
        );

    [Fact]
    public void Only_the_host_uses_a_stage() =>
        Assert.Equal(["regime-monitor"], Product.Where(name => References(name).Intersect(Stages).Any()));

    [Fact]
    public void Only_streaming_touches_kafka() =>
        Assert.Equal(["RegimeMonitor.Streaming"], Product.Where(name => References(name).Contains("Confluent.Kafka")));

    [Fact]
    public void Only_models_has_public_types() =>
        Assert.Equal(["RegimeMonitor.Models"], Product.Where(name => Assembly.Load(name).ExportedTypes.Any()));

    private static IEnumerable<string> References(string assembly) =>
        Assembly.Load(assembly).GetReferencedAssemblies().Select(reference => reference.Name!);
}
