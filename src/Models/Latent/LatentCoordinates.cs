using RegimeMonitor.Models.Fitting;

namespace RegimeMonitor.Models.Latent;

/// <summary>The derivatives of a log-likelihood in one regime's mean, log scale, log(ν − 2) and atanh ρ.</summary>
internal record struct RegimeGradient(double Mean, double LogScale, double LogNu, double Rho);

/// <summary>Lays a latent model for standardised returns out as a point that a search can move.</summary>
internal sealed class LatentCoordinates
{
    private const int LogScale = 0;
    private const int LogScaleRatio = 1;
    private const int Persistence = 2;
    private const int Threshold = 3;

    // Repeated returns would otherwise pull a scale, and the likelihood with it, to a singularity.
    private const double ScaleFloor = 0.05;

    private readonly List<Coordinate> axes;

    // The index of each regime's coordinate, where the options make it free.
    private readonly int[]? nu;
    private readonly int[]? rho;
    private readonly int[]? mean;

    public LatentCoordinates(FitOptions options)
    {
        axes =
        [
            new("scale[0]", Math.Log(ScaleFloor), Math.Log(20), 1.2),

            // A ratio of at least 1 keeps the labels in order.
            new("scale[1]", 0, Math.Log(1e4), 2),
            new("alpha", Math.Atanh(-0.99), Math.Atanh(0.99999), 15),
            new("tau", -3.5, 3.5, 10),
        ];
        nu = options.Errors == Errors.T ? AddForEachRegime(new("nu", Math.Log(0.05), Math.Log(198), 15)) : null;
        var correlation = new Coordinate("rho", Math.Atanh(-0.9999), Math.Atanh(0.9999), 25);
        rho = options.Endogeneity switch
        {
            Endogeneity.None => null,
            Endogeneity.Constant => [.. Enumerable.Repeat(Add(correlation), 2)],
            _ => AddForEachRegime(correlation),
        };
        mean = options.Mean == Mean.ByRegime ? AddForEachRegime(new("mean", -10, 10, 2)) : null;
    }

    public IReadOnlyList<Coordinate> Axes => axes;

    public bool IsEndogenous => rho is not null;

    public LatentModel ToModel(double[] point)
    {
        LatentRegime Regime(int j) => new(
            mean is null ? 0 : point[mean[j]],
            Math.Exp(point[LogScale] + j * point[LogScaleRatio]),
            nu is null ? null : 2 + Math.Exp(point[nu[j]]),
            rho is null ? 0 : Math.Tanh(point[rho[j]]));

        // √V = cosh(atanh α).
        return new LatentModel(Regime(0), Regime(1), Math.Tanh(point[Persistence]), point[Threshold] * Math.Cosh(point[Persistence]));
    }

    /// <summary>The nearest point to a model, which may have been fitted under other options.</summary>
    public double[] ToPoint(LatentModel model)
    {
        var point = new double[axes.Count];
        point[LogScale] = Math.Log(model.Low.Scale);
        point[LogScaleRatio] = Math.Log(model.High.Scale / model.Low.Scale);
        point[Persistence] = Math.Atanh(model.Alpha);
        point[Threshold] = model.StandardThreshold;
        for (var j = 0; j < 2; j++)
        {
            Set(point, nu, j, Math.Log((model[j].Nu ?? 30) - 2));
            Set(point, rho, j, Math.Atanh(model[j].Rho));
            Set(point, mean, j, model[j].Mean);
        }

        return [.. point.Zip(axes, (value, axis) => Math.Clamp(value, axis.Min, axis.Max))];
    }

    public void WriteGradient(double[] gradient, ReadOnlySpan<RegimeGradient> regimes, double persistence, double threshold)
    {
        Array.Clear(gradient);
        gradient[LogScale] = regimes[0].LogScale + regimes[1].LogScale;
        gradient[LogScaleRatio] = regimes[1].LogScale;
        gradient[Persistence] = persistence;
        gradient[Threshold] = threshold;
        for (var j = 0; j < 2; j++)
        {
            Increase(gradient, nu, j, regimes[j].LogNu);
            Increase(gradient, rho, j, regimes[j].Rho);
            Increase(gradient, mean, j, regimes[j].Mean);
        }
    }

    /// <summary>Each parameter that the search sets, with the coordinate that decides whether it has a standard error.</summary>
    public IEnumerable<(string Name, int? Regime, int Coordinate, Func<LatentModel, double> Read)> Parameters()
    {
        IEnumerable<(string, int?, int, Func<LatentModel, double>)> ByRegime(string name, int[]? indices, Func<LatentRegime, double> read) =>
            (indices ?? []).Select((index, j) => (name, (int?)j, index, (Func<LatentModel, double>)(model => read(model[j]))));

        return
        [
            .. ByRegime("mean", mean, regime => regime.Mean),
            .. ByRegime("scale", [LogScale, LogScaleRatio], regime => regime.Scale),
            .. ByRegime("nu", nu, regime => regime.Nu!.Value),
            ("alpha", null, Persistence, model => model.Alpha),
            ("tau", null, Threshold, model => model.Tau),
            .. ByRegime("rho", rho, regime => regime.Rho),
        ];
    }

    private static void Set(double[] point, int[]? indices, int regime, double value)
    {
        if (indices is not null)
        {
            point[indices[regime]] = value;
        }
    }

    private static void Increase(double[] gradient, int[]? indices, int regime, double value)
    {
        if (indices is not null)
        {
            gradient[indices[regime]] += value;
        }
    }

    private int Add(Coordinate axis)
    {
        axes.Add(axis);
        return axes.Count - 1;
    }

    private int[] AddForEachRegime(Coordinate axis) => [Add(axis with { Name = axis.Name + "[0]" }), Add(axis with { Name = axis.Name + "[1]" })];
}
