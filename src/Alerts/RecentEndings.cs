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

    public void Add(string symbol, long epoch, bool wasLive) => Add(new Ending(symbol, epoch, wasLive));

    public byte[] Encode() => bySymbol.Count == 0 ? [] : Binary.Encode(Write);

    private static RecentEndings Read(BinaryReader reader)
    {
        var endings = new RecentEndings();
        reader.ReadList(() => Ending.Read(reader)).ForEach(endings.Add);
        return endings;
    }

    private void Add(Ending ending)
    {
        if (HasEnded(ending.Symbol, ending.Epoch))
        {
            return;
        }

        bySymbol.Remove(ending.Symbol);
        bySymbol.Add(ending.Symbol, ending);
        if (bySymbol.Count > MostSymbols)
        {
            bySymbol.RemoveAt(0);
        }
    }

    private void Write(BinaryWriter writer) => writer.WriteList(bySymbol.Values, ending => ending.Write(writer));

    private readonly record struct Ending(string Symbol, long Epoch, bool WasLive)
    {
        public static Ending Read(BinaryReader reader) =>
            new(Symbol: reader.ReadString(), Epoch: reader.ReadInt64(), WasLive: reader.ReadBoolean());

        public void Write(BinaryWriter writer)
        {
            writer.Write(Symbol);
            writer.Write(Epoch);
            writer.Write(WasLive);
        }
    }
}
