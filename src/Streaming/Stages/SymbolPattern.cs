using System.IO.Enumeration;

namespace RegimeMonitor.Streaming.Stages;

internal static class SymbolPattern
{
    /// <summary><c>*</c> stands for any characters and <c>?</c> for one. Case matters.</summary>
    public static bool Matches(string pattern, string symbol) =>
        FileSystemName.MatchesSimpleExpression(pattern, symbol, ignoreCase: false);

    /// <summary>The text before the first wildcard or escape. Every symbol that matches begins with it.</summary>
    public static string PlainStart(string pattern)
    {
        var end = pattern.AsSpan().IndexOfAny('*', '?', '\\');
        return end < 0 ? pattern : pattern[..end];
    }
}
