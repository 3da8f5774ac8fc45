using System.Reflection;

namespace RegimeMonitor.Host.Tests;

/// <summary>Holds the built assemblies to the layout that docs/architecture.md describes.</summary>
public sealed class DependencyTests
{
    private const string Models = "RegimeMonitor.Models";
    private const string Analysis = "RegimeMonitor.Analysis";
    private const string Streaming = "RegimeMonitor.Streaming";
    private const string Host = "regime-monitor";

    private static readonly string[] Stages =
    [
        "RegimeMonitor.Ingest",
        "RegimeMonitor.Filter",
        "RegimeMonitor.Recalibrate",
        "RegimeMonitor.Alerts",
        "RegimeMonitor.Web",
    ];

    private static readonly string[] Product = [Models, Analysis, Streaming, .. Stages, Host];

    [Fact]
    public void Every_project_in_src_is_held_to_these_rules()
    {
        var projects = Directory
            .GetFiles(Path.Combine(Repository.Root, "src"), "*.csproj", SearchOption.AllDirectories)
            .Select(Path.GetFileNameWithoutExtension)
            .Select(name => name == "Host" ? Host : $"RegimeMonitor.{name}");

        Assert.Equal(Product.Order(), projects.Order());
    }

    [Fact]
    public void Models_uses_mathnet_alone() => Assert.Equal(["MathNet.Numerics"], Libraries(Models));

    [Fact]
    public void Analysis_uses_the_models_and_the_file_formats_alone() =>
        Assert.Equal(["ExcelDataReader", Models, "Sep", "UtfUnknown"], Libraries(Analysis));

    [Fact]
    public void Only_the_host_uses_a_stage() =>
        Assert.Equal([Host], Product.Where(name => Libraries(name).Intersect(Stages).Any()));

    [Fact]
    public void Only_streaming_touches_kafka() =>
        Assert.Equal([Streaming], Product.Where(name => Libraries(name).Contains("Confluent.Kafka")));

    [Fact]
    public void Only_the_web_stage_and_the_host_serve_http() =>
        Assert.Equal(["RegimeMonitor.Web", Host], Product.Where(name => Libraries(name).Any(IsWebServer)));

    [Fact]
    public void Only_the_host_prints() =>
        Assert.Equal([Host], Product.Where(name => References(name).Contains("System.Console")));

    [Fact]
    public void Only_models_has_public_types() =>
        Assert.Equal([Models], Product.Where(name => Assembly.Load(name).ExportedTypes.Any()));

    private static IEnumerable<string> References(string assembly) =>
        Assembly.Load(assembly).GetReferencedAssemblies().Select(reference => reference.Name!);

    /// <summary>What an assembly uses beyond the base class library.</summary>
    private static IEnumerable<string> Libraries(string assembly) =>
        References(assembly).Where(name => !IsBaseLibrary(name)).Order();

    private static bool IsBaseLibrary(string name) =>
        name.StartsWith("System.", StringComparison.Ordinal) && name != "System.Reactive";

    private static bool IsWebServer(string name) => name.StartsWith("Microsoft.AspNetCore", StringComparison.Ordinal);
}
