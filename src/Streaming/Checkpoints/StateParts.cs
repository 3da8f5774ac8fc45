using System.Globalization;

namespace RegimeMonitor.Streaming.Checkpoints;

/// <summary>A state that is too large for one record, as a basket's can be, is stored as several symbols.</summary>
internal static class StateParts
{
    public const int Size = 900_000;

    // No symbol has a control character.
    private const char Separator = '\u001F';

    public static string Name(string symbol, int part) =>
        part == 0 ? symbol : string.Create(CultureInfo.InvariantCulture, $"{symbol}{Separator}{part:D6}");

    public static string SymbolOf(string name) =>
        name.IndexOf(Separator, StringComparison.Ordinal) is >= 0 and var end ? name[..end] : name;

    public static byte[][] Split(byte[]? state) =>
        state is null ? []
        : state.Length <= Size ? [state]
        : [.. state.Chunk(Size)];

    public static Dictionary<string, byte[]> Join(Dictionary<string, byte[]> parts) =>
        parts
            .GroupBy(part => SymbolOf(part.Key))
            .ToDictionary(
                symbol => symbol.Key,
                symbol =>
                    symbol
                        .OrderBy(part => part.Key, StringComparer.Ordinal)
                        .Select(part => part.Value)
                        .Aggregate((first, second) => [.. first, .. second])
            );
}
