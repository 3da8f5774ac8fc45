using System.Globalization;

namespace RegimeMonitor.Streaming.Checkpoints;

/// <summary>
/// A state that is too large for one record, as a basket's can be, is stored in parts. Each part is written as if it
/// were a symbol, under a name of its own.
/// </summary>
internal static class StateParts
{
    // Kafka limits a record to about 1 MB.
    private const int MaxBytes = 900_000;

    // No symbol has a control character, so a part's name cannot be that of a symbol.
    private const char Separator = '\u001F';

    /// <summary>The first part has the symbol's own name. The names of a symbol's parts sort in their order.</summary>
    public static string Name(string symbol, int part) =>
        part == 0 ? symbol : string.Create(CultureInfo.InvariantCulture, $"{symbol}{Separator}{part:D6}");

    public static string SymbolOf(string name)
    {
        var separator = name.IndexOf(Separator, StringComparison.Ordinal);
        return separator < 0 ? name : name[..separator];
    }

    public static byte[][] Split(byte[]? state) =>
        state switch
        {
            null => [],
            { Length: <= MaxBytes } => [state],
            _ => [.. state.Chunk(MaxBytes)],
        };

    /// <summary>Turns parts by name into whole states by symbol.</summary>
    public static Dictionary<string, byte[]> Join(Dictionary<string, byte[]> parts) =>
        parts.GroupBy(part => SymbolOf(part.Key)).ToDictionary(symbol => symbol.Key, Concatenate);

    private static byte[] Concatenate(IEnumerable<KeyValuePair<string, byte[]>> parts)
    {
        var inOrder = parts.OrderBy(part => part.Key, StringComparer.Ordinal).Select(part => part.Value);
        return inOrder.Aggregate((whole, next) => [.. whole, .. next]);
    }
}
