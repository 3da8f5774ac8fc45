using System.Text;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;

namespace RegimeMonitor.EndToEnd.Tests.Harness;

/// <summary>A request that a <see cref="Receiver"/> got.</summary>
internal sealed record Post(string Path, IHeaderDictionary Headers, byte[] Bytes, DateTime At)
{
    /// <summary>The status that it was answered with, or 0 until then.</summary>
    public int Status { get; init; }

    public string Text => Encoding.UTF8.GetString(Bytes);

    public JsonNode Json => JsonNode.Parse(Bytes)!;
}
