using RegimeMonitor.Analysis.Serialization;

namespace RegimeMonitor.Analysis.Series;

/// <summary>
/// The open bar's log return so far. It is a carried return, plus the move from a reference price to the latest price.
/// </summary>
internal sealed class BarReturn
{
    // A price or a return that is not known. It is NaN, and not null, because checkpoints store it so.
    private const double None = double.NaN;

    private double carried = None;
    private double referencePrice = None;
    private double latestPrice = None;

    /// <summary>It is null in a first bar of prices, which only sets the reference.</summary>
    public double? SoFar
    {
        get
        {
            if (!IsKnown(referencePrice) || !IsKnown(latestPrice))
            {
                return IsKnown(carried) ? carried : null;
            }

            return CarriedPlus(Tick.LogReturn(referencePrice, latestPrice));
        }
    }

    public static BarReturn Read(BinaryReader reader)
    {
        if (reader.ReadArray<double>() is not [var carried, var reference, var latest])
        {
            throw new InvalidDataException("A bar is damaged.");
        }

        return new BarReturn
        {
            carried = carried,
            referencePrice = reference,
            latestPrice = latest,
        };
    }

    public void Add(Tick tick)
    {
        if (tick.Price is not { } price)
        {
            // A return clears the reference too, or the next price would count that move again.
            ForgetPrice();
            carried = CarriedPlus(tick.Return!.Value);
        }
        else if (tick.Rebase && IsKnown(referencePrice))
        {
            ForgetPrice();
            referencePrice = price;
        }
        else
        {
            latestPrice = price;
        }
    }

    /// <summary>The prices so far were of old shares, and those to come are of new ones.</summary>
    public void Split(double ratio)
    {
        referencePrice = Divide(referencePrice, ratio);
        latestPrice = Divide(latestPrice, ratio);
    }

    /// <summary>The reference alone was too high by this factor, as when a split is heard of late.</summary>
    public void DivideReference(double ratio) => referencePrice = Divide(referencePrice, ratio);

    /// <summary>Gives a first bar the close before it.</summary>
    public void StartFrom(double price) => referencePrice = price;

    /// <summary>The move so far stays in the bar, but the move to the next price will not count.</summary>
    public void ForgetPrice()
    {
        carried = SoFar ?? None;
        referencePrice = None;
        latestPrice = None;
    }

    /// <summary>Begins the next bar from this one's last price.</summary>
    public void Close()
    {
        referencePrice = IsKnown(latestPrice) ? latestPrice : referencePrice;
        latestPrice = None;
        carried = None;
    }

    public void Write(BinaryWriter writer) => writer.WriteArray([carried, referencePrice, latestPrice]);

    private static bool IsKnown(double value) => !double.IsNaN(value);

    /// <summary>A price must stay positive and finite, however absurd it is.</summary>
    private static double Divide(double price, double ratio) =>
        Math.Clamp(price / ratio, double.Epsilon, double.MaxValue);

    private double CarriedPlus(double value) => IsKnown(carried) ? carried + value : value;
}
