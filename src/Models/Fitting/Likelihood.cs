namespace RegimeMonitor.Models.Fitting;

/// <summary>One model's log-likelihood on one sample, as a function of a point that a search can move.</summary>
internal abstract class Likelihood(Sample sample, FitOptions options)
{
    private readonly Tape tape = new();

    public Sample Sample => sample;

    public FitOptions Options => options;

    public SearchSpace Space { get; } = new();

    /// <summary>Whether the model holds a sample mean, which is estimated though the search does not move it.</summary>
    public virtual bool HasSampleMean => false;

    public BoundedSearch Search => new(Evaluate, Space.Axes, sample.Count);

    public double Evaluate(double[] point, double[] gradient)
    {
        tape.Clear();
        var variables = point.Map(tape.Variable);
        var result = At(variables);
        tape.Differentiate(result);
        variables.Map(tape.DerivativeIn).CopyTo(gradient, 0);
        return result.Value;
    }

    public abstract RegimeModel ToModel(double[] point);

    protected abstract Real At(Real[] point);
}
