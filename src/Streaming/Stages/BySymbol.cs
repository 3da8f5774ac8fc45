using System.IO.Enumeration;

namespace RegimeMonitor.Streaming.Stages;

/// <summary>A setting that symbol patterns can override. The first pattern that matches wins.</summary>
internal sealed record BySymbol<T>(T Default, IReadOnlyList<PatternOverride<T>> Overrides)
{
    public static implicit operator BySymbol<T>(T everywhere) => new(everywhere, []);

    public T For(string symbol) =>
        Overrides.FirstOrDefault(entry => SymbolPattern.Matches(entry.Match, symbol)) is { } found
            ? found.Value
            : Default;

    public BySymbol<TPart> Select<TPart>(Func<T, TPart> part) =>
        new(part(Default), [.. Overrides.Select(entry => new PatternOverride<TPart>(entry.Match, part(entry.Value)))]);
}

internal sealed record PatternOverride<T>(string Match, T Value);

internal static class SymbolPattern
{
    /// <summary><c>*</c> stands for any characters and <c>?</c> for one. Case matters.</summary>
    public static bool Matches(string pattern, string symbol) =>
        FileSystemName.MatchesSimpleExpression(pattern, symbol, ignoreCase: false);
}
