using System.Text.Json.Nodes;
using YamlDotNet.Core;
using YamlDotNet.Serialization;

namespace RegimeMonitor.EndToEnd.Tests.Deploy;

internal static class DeployFiles
{
    public static string At(string path) => Path.Combine(Repository.Root, path);

    public static string[] In(string folder) => Directory.GetFiles(At(folder));

    public static JsonNode Yaml(string path)
    {
        using var text = File.OpenText(At(path));
        var document = new Deserializer().Deserialize(new MergingParser(new Parser(text)));
        return JsonNode.Parse(new SerializerBuilder().JsonCompatible().Build().Serialize(document))!;
    }

    public static IEnumerable<JsonNode> Items(this JsonNode? list) => list?.AsArray().OfType<JsonNode>() ?? [];

    public static IEnumerable<JsonNode> Dashboards() =>
        In("deploy/grafana/dashboards").Select(file => JsonNode.Parse(File.ReadAllText(file))!);
}
