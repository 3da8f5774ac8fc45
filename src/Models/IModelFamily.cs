using System.Text.Json;

namespace RegimeMonitor.Models;

/// <summary>What a family provides so that every command and stage can use it.</summary>
internal interface IModelFamily
{
    string Name { get; }

    IRegimeModel Parse(JsonElement parameters);

    ModelFit Fit(ReadOnlySpan<double> returns, FitOptions options, IRegimeModel? previous);
}
