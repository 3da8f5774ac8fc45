using System.Text.Json.Nodes;
using YamlDotNet.Core;
using YamlDotNet.Serialization;

namespace RegimeMonitor.EndToEnd.Tests.Deploy;

/// <summary>Reads the files that deploy the monitor. Paths are relative to the repository.</summary>
internal static class DeployFiles
{
    public static string At(string path) => Path.Combine(Repository.Root, path);

    public static string[] In(string folder) => Directory.GetFiles(At(folder));

    /// <summary>A YAML file as JSON, with its anchors and merges resolved.</summary>
    public static JsonNode Yaml(string path)
    {
        using var text = File.OpenText(At(path));
        var document = new Deserializer().Deserialize(new MergingParser(new Parser(text)));
        var json = new SerializerBuilder().JsonCompatible().Build().Serialize(document);
        return JsonNode.Parse(json)!;
    }

    public static IEnumerable<JsonNode> Dashboards() =>
        In("deploy/grafana/dashboards").Select(file => JsonNode.Parse(File.ReadAllText(file))!);
}
