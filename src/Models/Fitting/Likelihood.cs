namespace RegimeMonitor.Models.Fitting;

/// <summary>One model's log-likelihood on one sample, as a function of a point that a search can move.</summary>
/// <remarks>
/// A family adds a <see cref="Slot"/> to the <see cref="Space"/> for each parameter, and reads the slots in
/// <see cref="At"/> and <see cref="ToModel"/>. That gives it the gradient, the search and the standard errors.
/// A likelihood belongs to one thread at a time.
/// </remarks>
internal abstract class Likelihood(Sample sample, FitOptions options)
{
    private readonly Tape tape = new();

    public Sample Sample => sample;

    public FitOptions Options => options;

    public SearchSpace Space { get; } = new();

    /// <summary>Whether the model holds a sample mean, which is an estimate that the search does not move.</summary>
    public virtual bool HasSampleMean => false;

    public BoundedSearch Search => new(Evaluate, Space.Axes, sample.Count);

    /// <inheritdoc cref="LogLikelihoodFunction"/>
    public double Evaluate(double[] point, double[] gradient)
    {
        tape.Clear();
        var variables = point.Map(tape.Variable);
        var logLikelihood = At(variables);

        tape.Differentiate(logLikelihood);
        for (var i = 0; i < variables.Length; i++)
        {
            gradient[i] = tape.DerivativeIn(variables[i]);
        }

        return logLikelihood.Value;
    }

    /// <summary>The model that a point stands for, in the sample's own unit.</summary>
    public abstract RegimeModel ToModel(double[] point);

    /// <summary>The log-likelihood at a point, computed in numbers that can be differentiated.</summary>
    protected abstract Real At(Real[] point);
}
