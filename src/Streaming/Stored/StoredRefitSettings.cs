using System.Text.Json;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Stored;

/// <summary>The settings in a checkpoint of Recalibrate, by which a command knows whether a fit will come.</summary>
/// <param name="MinReturns">How many returns a symbol needs for a fit. The first release did not store it.</param>
internal sealed record StoredRefitSettings(BySymbol<int>? MinReturns)
{
    public static string Encode(BySymbol<int> minReturns) =>
        JsonSerializer.Serialize(new StoredRefitSettings(minReturns), JsonSerializerOptions.Web);

    public static StoredRefitSettings Of(Snapshot snapshot) =>
        JsonSerializer.Deserialize<StoredRefitSettings>(snapshot.Settings, JsonSerializerOptions.Web)!;
}
