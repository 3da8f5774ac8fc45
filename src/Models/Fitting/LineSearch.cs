namespace RegimeMonitor.Models.Fitting;

/// <summary>Decides how far a climb goes in one direction.</summary>
/// <param name="evaluate">The function to maximise.</param>
/// <param name="longestStep">How far one step may go along each coordinate.</param>
internal sealed class LineSearch(Func<double[], Visit> evaluate, double[] longestStep)
{
    private const int MostTrials = 25;

    // Wolfe's two conditions. A step must gain this share of what the slope at its origin promised,
    // and must end where no more than this share of that slope is left.
    private const double LeastShareOfGain = 1e-4;
    private const double MostShareOfSlope = 0.9;

    // A gain below this share of the function's value would be lost in rounding.
    private const double Rounding = 1e-15;

    // What the length is multiplied by after a step that was too short, and after one that was too long.
    private const double Growth = 4;
    private const double SharpestCut = 0.1;
    private const double MildestCut = 0.5;

    /// <summary>
    /// Finds a point that meets Wolfe's conditions if it can, and otherwise any higher point. It gives null if it finds
    /// no higher point.
    /// </summary>
    public Visit? Find(Visit origin, double[] direction)
    {
        var slope = direction.Dot(origin.Gradient);
        var limit = LongestLength(direction);
        var length = Math.Min(1, limit);
        var hasOvershot = false;
        Visit? best = null;
        for (var trial = 0; trial < MostTrials; trial++)
        {
            var couldGain = slope * length > Rounding * Math.Abs(origin.Value);
            if (!couldGain)
            {
                return best;
            }

            var visit = evaluate(Along(origin.At, direction, length));
            var gain = visit.Value - origin.Value;
            var gainsEnough = visit.IsFinite && gain >= LeastShareOfGain * slope * length;
            if (gainsEnough)
            {
                best = Higher(best, visit);
                var hasFlattened = direction.Dot(visit.Gradient) <= MostShareOfSlope * slope;
                if (hasFlattened || hasOvershot || length >= limit)
                {
                    return best;
                }

                length = Math.Min(limit, Growth * length);
            }
            else if (best is null)
            {
                hasOvershot = true;
                length *= visit.IsFinite ? CutToTopOfParabola(slope, length, gain) : SharpestCut;
            }
            else
            {
                return best;
            }
        }

        return best;
    }

    private static double[] Along(double[] origin, double[] direction, double length) =>
        Arrays.Of(origin.Length, i => origin[i] + length * direction[i]);

    private static Visit Higher(Visit? best, Visit visit) =>
        best is not null && best.Value > visit.Value ? best : visit;

    /// <summary>
    /// The share of a step at which a parabola peaks, if it has this slope at the origin and this gain at the end.
    /// </summary>
    private static double CutToTopOfParabola(double slope, double length, double gain)
    {
        var top = 0.5 * slope * length / (slope * length - gain);
        return Math.Clamp(top, SharpestCut, MildestCut);
    }

    /// <summary>The largest multiple of the direction that keeps every coordinate within its longest step.</summary>
    private double LongestLength(double[] direction) =>
        direction.Zip(longestStep, (step, longest) => longest / Math.Abs(step)).Min();
}
