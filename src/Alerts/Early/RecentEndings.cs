using RegimeMonitor.Analysis.Serialization;

namespace RegimeMonitor.Alerts.Early;

/// <summary>
/// The epochs of one partition that have ended lately. Their symbols are forgotten, so without this a late or repeated
/// preview would look like the first of a new symbol, and page again.
/// </summary>
internal sealed class RecentEndings
{
    // Previews come late by seconds, in which far fewer symbols than this are reset.
    private const int MostSymbols = 1000;

    private readonly OrderedDictionary<string, long> epochs = [];

    public static RecentEndings Decode(byte[] bytes) => bytes is [] ? new RecentEndings() : Binary.Decode(bytes, Read);

    public bool HasEnded(string symbol, long epoch) => epochs.TryGetValue(symbol, out var ended) && epoch <= ended;

    public void Add(string symbol, long epoch)
    {
        if (HasEnded(symbol, epoch))
        {
            return;
        }

        epochs.Remove(symbol);
        epochs.Add(symbol, epoch);
        if (epochs.Count > MostSymbols)
        {
            epochs.RemoveAt(0);
        }
    }

    public byte[] Encode() => epochs.Count == 0 ? [] : Binary.Encode(Write);

    private static RecentEndings Read(BinaryReader reader)
    {
        var endings = new RecentEndings();
        var count = reader.ReadCount();
        for (var i = 0; i < count; i++)
        {
            endings.Add(symbol: reader.ReadString(), epoch: reader.ReadInt64());
        }

        return endings;
    }

    private void Write(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt(epochs.Count);
        foreach (var (symbol, epoch) in epochs)
        {
            writer.Write(symbol);
            writer.Write(epoch);
        }
    }
}
