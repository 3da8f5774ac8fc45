using Microsoft.Extensions.Logging;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Host.Settings;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Host.Service;

/// <summary>Tells at start of the symbols whose crash would raise no alert until a long bar has closed.</summary>
internal static partial class PreviewHints
{
    public static void Log(BySymbol<SymbolSettings> symbols, ILogger logger)
    {
        var others = symbols.Overrides.Count == 0 ? "All symbols" : "Symbols that match no pattern";
        LogIfOverlooked(logger, others, symbols.Default);
        foreach (var (match, settings) in symbols.Overrides)
        {
            LogIfOverlooked(logger, $"Symbols that match {match}", settings);
        }
    }

    private static void LogIfOverlooked(ILogger logger, string which, SymbolSettings settings)
    {
        if (settings.Filter.Bar is { } bar && settings.Preview.MayBeOverlooked(bar))
        {
            LogHint(logger, which, bar);
        }
    }

    [LoggerMessage(
        LogLevel.Information,
        "{Symbols} have {Bar} bars and no previews, so a crash raises no alert until its bar closes. "
            + "Set preview to 1s to be told at once, or to none if this is meant"
    )]
    private static partial void LogHint(ILogger logger, string symbols, Bar bar);
}
