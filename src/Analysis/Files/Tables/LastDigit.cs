namespace RegimeMonitor.Analysis.Files.Tables;

/// <summary>Finds how finely a column's prices are written.</summary>
internal static class LastDigit
{
    // Prices with more decimals than this count as not rounded.
    private const int MostDecimals = 12;

    /// <summary>The worth of the last decimal that any price uses, such as 0.01 for cents.</summary>
    public static double Of(IEnumerable<double> prices)
    {
        var decimals = 0;
        foreach (var price in prices)
        {
            while (price > 0 && Math.Round(price, decimals) != price)
            {
                decimals++;
                if (decimals > MostDecimals)
                {
                    return 0;
                }
            }
        }

        return Math.Pow(10, -decimals);
    }
}
