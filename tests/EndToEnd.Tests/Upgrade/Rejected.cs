using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace RegimeMonitor.EndToEnd.Tests.Upgrade;

/// <summary>A record of the topic of rejections, with the first time that its detail names, if there is one.</summary>
internal sealed partial record Rejected(string? Symbol, string? Reason, DateTime? Time)
{
    public static Rejected Parse(string text)
    {
        var rejection = JsonNode.Parse(text)!;
        var match = TimeInText().Match((string)rejection["detail"]!);
        var time = match.Success
            ? DateTimeOffset.Parse(match.Value, CultureInfo.InvariantCulture)
            : default(DateTimeOffset?);
        return new Rejected((string?)rejection["symbol"], (string?)rejection["reason"], time?.UtcDateTime);
    }

    [GeneratedRegex(@"[-\d]+T[:\d]+Z")]
    private static partial Regex TimeInText();
}
