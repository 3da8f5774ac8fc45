namespace RegimeMonitor.Streaming.Stages;

/// <summary>Names the symbol whose timed work threw, where there is no record to name it.</summary>
internal sealed class SymbolException(string symbol, Exception cause) : Exception(cause.Message, cause)
{
    public string Symbol => symbol;
}
