namespace RegimeMonitor.Models.Horizons;

/// <summary>One hidden state that the next return can be in, and the paths that lead on from it.</summary>
/// <param name="Weight">The state's probability.</param>
/// <param name="Key">
/// A number that names the state, if its paths are the same whenever it occurs. They are then drawn only once.
/// </param>
/// <param name="Draw">Draws a path from the state. It is valid until the filter's next update.</param>
internal readonly record struct PathStart(double Weight, int? Key, PathDraw Draw);
