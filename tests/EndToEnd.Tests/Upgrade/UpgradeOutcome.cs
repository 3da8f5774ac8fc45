using System.Text.Json.Nodes;

namespace RegimeMonitor.EndToEnd.Tests.Upgrade;

/// <summary>What came of an upgrade.</summary>
/// <param name="AtCheckpoint">The output that the release's last checkpoints cover.</param>
/// <param name="AtEnd">The output of both builds.</param>
/// <param name="Rejections">The records on the topic of rejections.</param>
/// <param name="InputLosses">How often today's build has missed input that it needed.</param>
/// <param name="Pages">What today's web stage gives for each symbol.</param>
/// <param name="Histories">The history that it gives for each symbol.</param>
internal sealed record UpgradeOutcome(
    Published AtCheckpoint,
    Published AtEnd,
    List<Rejected> Rejections,
    double? InputLosses,
    Dictionary<string, JsonNode> Pages,
    Dictionary<string, JsonNode> Histories
);
