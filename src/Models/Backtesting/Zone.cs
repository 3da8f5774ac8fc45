namespace RegimeMonitor.Models.Backtesting;

/// <summary>The colours of a <see cref="TrafficLight"/>, from an ordinary number of breaches to far too many.</summary>
internal enum Zone
{
    Green,
    Yellow,
    Red,
}
