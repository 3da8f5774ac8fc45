using System.Text;
using Prometheus;

namespace RegimeMonitor.Tests;

/// <summary>One test's metrics.</summary>
internal sealed class Registry
{
    private readonly CollectorRegistry registry = Metrics.NewCustomRegistry();

    public IMetricFactory Factory => Metrics.WithCustomRegistry(registry);

    /// <summary>The samples, as Prometheus would read them.</summary>
    public string[] Scrape()
    {
        using var text = new MemoryStream();
        registry.CollectAndExportAsTextAsync(text).GetAwaiter().GetResult();
        return Array.FindAll(Encoding.UTF8.GetString(text.ToArray()).Split('\n'), line => line is [not '#', ..]);
    }
}
