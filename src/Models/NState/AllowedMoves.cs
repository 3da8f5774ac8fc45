namespace RegimeMonitor.Models.NState;

/// <summary>The moves between regimes that a spec does not forbid, and what that means for the hurdles.</summary>
internal sealed class AllowedMoves(ModelSpec spec, int regimes)
{
    public bool Contains(int from, int to) => !spec.Forbidden.Contains((from, to));

    /// <summary>The infinite γ that the forbidden moves force on a hurdle, or null if γ is free.</summary>
    public double? FixedGamma(int from, int hurdle)
    {
        // Passing a hurdle leads to a regime beyond it, and failing leads to the regime of the same number.
        var mayPass = Enumerable.Range(0, regimes).Any(to => to > hurdle && Contains(from, to));
        if (!mayPass)
        {
            return double.NegativeInfinity;
        }

        var mayFail = Contains(from, hurdle);
        return mayFail ? null : double.PositiveInfinity;
    }

    /// <summary>A regime that cannot be reached, or cannot be left, has no stationary chance to start from.</summary>
    /// <exception cref="ModelException">Some regime does not lead to all the others.</exception>
    public void RefuseTraps()
    {
        for (var start = 0; start < regimes; start++)
        {
            var reached = ReachableFrom(start);
            for (var regime = 0; regime < regimes; regime++)
            {
                ModelException.Unless(
                    reached.Contains(regime),
                    $"the spec's forbidden transitions leave no way from regime {start} to regime {regime}"
                );
            }
        }
    }

    private List<int> ReachableFrom(int start)
    {
        // The list grows while it is walked, so every regime that is reached gets its turn.
        List<int> reached = [start];
        for (var i = 0; i < reached.Count; i++)
        {
            for (var to = 0; to < regimes; to++)
            {
                if (Contains(reached[i], to) && !reached.Contains(to))
                {
                    reached.Add(to);
                }
            }
        }

        return reached;
    }
}
