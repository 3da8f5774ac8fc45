using System.Reflection;
using System.Xml.Linq;
using RegimeMonitor.Host.Commands;
using RegimeMonitor.Host.Commands.Files;
using RegimeMonitor.Host.Commands.Live;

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

    private static readonly string[][] Layers =
    [
        [Models],
        [Analysis],
        [Streaming],
        Stages,
        [Host],
    ];

    private static readonly string[] Product = [.. Layers.SelectMany(layer => layer)];

    [Fact]
    public void Every_project_in_src_is_held_to_these_rules()
    {
        var projects = ProjectFiles().Select(AssemblyOf);

        Assert.Equal(Product.Order(), projects.Order());
    }

    /// <summary>It reads the project files, since an assembly does not record an unused reference.</summary>
    [Fact]
    public void A_project_references_only_the_layers_below_its_own()
    {
        foreach (var project in ProjectFiles())
        {
            var layersBelow = Layers.TakeWhile(layer => !layer.Contains(AssemblyOf(project)));
            var allowed = layersBelow.SelectMany(layer => layer).ToList();

            Assert.All(ProjectReferences(project), reference => Assert.Contains(reference, allowed));
        }
    }

    [Fact]
    public void Models_uses_mathnet_alone() => Assert.Equal(["MathNet.Numerics"], Libraries(Models));

    [Fact]
    public void Models_uses_neither_files_nor_the_network()
    {
        var used = Assembly.Load(Models).GetTypes().SelectMany(TypeUsage.Direct);

        Assert.DoesNotContain(used, IsForFilesOrNetwork);
    }

    [Fact]
    public void Analysis_uses_the_models_and_the_file_formats_alone() =>
        Assert.Equal(["ExcelDataReader", Models, "Sep", "UtfUnknown"], Libraries(Analysis));

    [Fact]
    public void Only_the_host_uses_a_stage() =>
        Assert.Equal([Host], Product.Where(name => Libraries(name).Intersect(Stages).Any()));

    [Fact]
    public void The_commands_for_files_use_neither_streaming_nor_a_stage()
    {
        var commands = TypesBeside(typeof(FitCommand));

        Assert.All(commands, command => Assert.Empty(LivePartsUsedBy(command)));
    }

    /// <summary>The run command names no stage itself, so this shows that uses are followed through the host.</summary>
    [Fact]
    public void The_run_command_uses_streaming_and_every_stage() =>
        Assert.Equal(Stages.Append(Streaming).Order(), LivePartsUsedBy(typeof(RunCommand)).Order());

    [Fact]
    public void Every_command_that_works_without_streaming_is_among_the_commands_for_files()
    {
        var commands = Assembly.Load(Host).GetTypes().Where(type => type.IsSubclassOf(typeof(MonitorCommand)));
        var offline = commands.Where(command => !LivePartsUsedBy(command).Any());

        Assert.All(offline, command => Assert.Equal(typeof(FitCommand).Namespace, command.Namespace));
    }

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

    private static string[] ProjectFiles() =>
        Directory.GetFiles(Path.Combine(Repository.Root, "src"), "*.csproj", SearchOption.AllDirectories);

    private static string AssemblyOf(string projectFile)
    {
        var project = Path.GetFileNameWithoutExtension(projectFile);
        return project == "Host" ? Host : $"RegimeMonitor.{project}";
    }

    private static IEnumerable<string> ProjectReferences(string projectFile)
    {
        var paths = XDocument.Load(projectFile).Descendants("ProjectReference").Attributes("Include");
        return paths.Select(path => AssemblyOf(path.Value));
    }

    private static IEnumerable<Type> TypesBeside(Type type) =>
        type.Assembly.GetTypes().Where(other => other.Namespace == type.Namespace);

    /// <summary>Which of Streaming and the stages a type uses, directly or through the host.</summary>
    private static IEnumerable<string> LivePartsUsedBy(Type type)
    {
        var assemblies = TypeUsage.ThroughOwnAssembly(type).Select(used => used.Assembly.GetName().Name);
        return Stages.Append(Streaming).Where(assemblies.ToHashSet().Contains);
    }

    private static IEnumerable<string> References(string assembly) =>
        Assembly.Load(assembly).GetReferencedAssemblies().Select(reference => reference.Name!);

    /// <summary>What an assembly uses beyond the base class library.</summary>
    private static IEnumerable<string> Libraries(string assembly) =>
        References(assembly).Where(name => !IsBaseLibrary(name)).Order();

    private static bool IsBaseLibrary(string name) =>
        name.StartsWith("System.", StringComparison.Ordinal) && name != "System.Reactive";

    private static bool IsForFilesOrNetwork(Type type)
    {
        Type[] fileTypes =
        [
            typeof(File),
            typeof(Directory),
            typeof(FileInfo),
            typeof(DirectoryInfo),
            typeof(FileStream),
            typeof(StreamReader),
            typeof(StreamWriter),
        ];
        return fileTypes.Contains(type) || type.Namespace?.StartsWith("System.Net", StringComparison.Ordinal) == true;
    }

    private static bool IsWebServer(string name) => name.StartsWith("Microsoft.AspNetCore", StringComparison.Ordinal);
}
