namespace RegimeMonitor.Models.Horizons;

/// <summary>Fills in the returns of one path, and says whether any was in high volatility.</summary>
internal delegate bool PathDraw(Shocks shocks, Span<double> returns);

/// <summary>One hidden state that the next return can be in, and the paths that lead on from it.</summary>
/// <param name="Weight">Its probability.</param>
/// <param name="Key">Names it, if its paths are the same whenever it occurs. They are then drawn only once.</param>
/// <param name="Draw">Is valid until the filter's next update.</param>
internal readonly record struct PathStart(double Weight, int? Key, PathDraw Draw);
