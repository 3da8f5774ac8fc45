using RegimeMonitor.Analysis.Serialization;

namespace RegimeMonitor.Analysis.Forecasting;

/// <summary>Where a <see cref="Forecaster"/> stands between two returns.</summary>
/// <param name="Filter">The numbers that its filter carries.</param>
/// <param name="LastTime">The time of the last return, if there was one.</param>
/// <param name="Published">The forecast in the last state, if that had one.</param>
internal readonly record struct ForecasterPosition(double[] Filter, DateTime? LastTime, RiskFigures? Published)
{
    public static ForecasterPosition Read(BinaryReader reader)
    {
        var time = reader.ReadTime();
        var filter = reader.ReadArray<double>();
        var published = reader.ReadBoolean() ? RiskFigures.Read(reader) : null;
        return new ForecasterPosition(filter, time == default ? null : time, published);
    }

    public void Write(BinaryWriter writer)
    {
        writer.WriteTime(LastTime ?? default);
        writer.WriteArray(Filter);
        writer.Write(Published is not null);
        Published?.Write(writer);
    }
}
