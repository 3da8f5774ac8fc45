using RegimeMonitor.Analysis.Serialization;

namespace RegimeMonitor.Alerts;

/// <summary>
/// The epochs of one partition that have ended lately. Their symbols are forgotten, so without this a late or repeated
/// preview would page again, and nobody would miss a feed that stopped during a backfill.
/// </summary>
internal sealed class RecentEndings
{
    // Previews and the next epoch come within seconds, in which far fewer epochs than this end.
    private const int MostSymbols = 1000;

    private readonly OrderedDictionary<string, Ending> bySymbol = [];

    public static RecentEndings Decode(byte[] bytes) => bytes is [] ? new RecentEndings() : Binary.Decode(bytes, Read);

    public bool HasEnded(string symbol, long epoch) =>
        bySymbol.TryGetValue(symbol, out var ended) && epoch <= ended.Epoch;

    /// <summary>Whether the symbol's feed was expected to go on when its last epoch ended.</summary>
    public bool WasLive(string symbol) => bySymbol.GetValueOrDefault(symbol).WasLive;

    public void Add(string symbol, long epoch, bool wasLive)
    {
        if (HasEnded(symbol, epoch))
        {
            return;
        }

        bySymbol.Remove(symbol);
        bySymbol.Add(symbol, new Ending(epoch, wasLive));
        if (bySymbol.Count > MostSymbols)
        {
            bySymbol.RemoveAt(0);
        }
    }

    public byte[] Encode() => bySymbol.Count == 0 ? [] : Binary.Encode(Write);

    private static RecentEndings Read(BinaryReader reader)
    {
        var endings = new RecentEndings();
        var count = reader.ReadCount();
        for (var i = 0; i < count; i++)
        {
            endings.Add(symbol: reader.ReadString(), epoch: reader.ReadInt64(), wasLive: reader.ReadBoolean());
        }

        return endings;
    }

    private void Write(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt(bySymbol.Count);
        foreach (var (symbol, ending) in bySymbol)
        {
            writer.Write(symbol);
            writer.Write(ending.Epoch);
            writer.Write(ending.WasLive);
        }
    }

    private readonly record struct Ending(long Epoch, bool WasLive);
}
