namespace RegimeMonitor.EndToEnd.Tests.Web;

/// <summary>States and previews that a test writes in Filter's place. All have a VaR of -3% and a CTE of -5%.</summary>
internal static class Written
{
    private const double ValueAtRisk = -0.03;
    private const double Cte = -0.05;

    public static RegimeState State(string symbol, int sequence, double value = 0.001) =>
        new()
        {
            Symbol = symbol,
            Epoch = 7,
            Sequence = sequence,
            Time = Market.Day(sequence),
            Return = value,
            Status = RegimeState.Ready,
            High = 0.1,
            Transition =
            [
                [0.9, 0.1],
                [0.2, 0.8],
            ],
            Previous = new RiskFigures(ValueAtRisk, Cte),
            VarBreach = value < ValueAtRisk,
            CteBreach = value < Cte,
            Next = new Forecast([0.9, 0.1], 0.1, 0.01, 0.01, ValueAtRisk, Cte),
        };

    /// <summary>A bar that closes in three and a half hours.</summary>
    public static RegimeState Preview(string symbol, int sequence, double value) =>
        State(symbol, sequence, value) with
        {
            Status = RegimeState.Open,
            ClosesAt = DateTime.UtcNow.AddHours(3.5),
        };

    /// <summary>The first bar of a symbol that has no parameters.</summary>
    public static RegimeState FirstPreview(string symbol, double value) =>
        Preview(symbol, sequence: 1, value) with
        {
            High = null,
            Transition = null,
            Previous = null,
            VarBreach = null,
            CteBreach = null,
            Next = null,
        };

    /// <summary>Publishes each on the topic that its status calls for, and waits until the broker has them.</summary>
    public static void Publish(this Deployment deployment, params IEnumerable<RegimeState> states)
    {
        foreach (var state in states)
        {
            var topic = state.Status == RegimeState.Open ? Topic.Previews : Topic.States;
            deployment.Publisher.Send(new OutputRecord(topic, state.Symbol, state));
        }

        deployment.Flush();
    }
}
