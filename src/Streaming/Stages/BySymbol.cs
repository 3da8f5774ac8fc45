using System.Text.Json.Serialization;

namespace RegimeMonitor.Streaming.Stages;

/// <summary>A setting that symbol patterns can override. The first pattern that matches wins.</summary>
internal sealed record BySymbol<T>(T Default, IReadOnlyList<PatternOverride<T>> Overrides)
{
    private readonly PatternIndex index = new([.. Overrides.Select(entry => entry.Match)]);

    /// <summary>Every value that a symbol can get.</summary>
    [JsonIgnore]
    public IEnumerable<T> All => Overrides.Select(entry => entry.Value).Prepend(Default);

    public static implicit operator BySymbol<T>(T everywhere) => new(everywhere, Overrides: []);

    public T For(string symbol) => index.FirstMatch(symbol) is { } place ? Overrides[place].Value : Default;

    /// <summary>One part of the setting, under the same patterns.</summary>
    public BySymbol<TPart> Select<TPart>(Func<T, TPart> part)
    {
        var overrides = Overrides.Select(entry => new PatternOverride<TPart>(entry.Match, part(entry.Value)));
        return new BySymbol<TPart>(part(Default), [.. overrides]);
    }
}

/// <summary>The value of a setting for the symbols that match a <see cref="SymbolPattern"/>.</summary>
internal sealed record PatternOverride<T>(string Match, T Value);
