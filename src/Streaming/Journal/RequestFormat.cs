using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Serialization;
using RegimeMonitor.Analysis.Series;

namespace RegimeMonitor.Streaming.Journal;

/// <summary>The fields of the journal's entries about splits and backfills. Empty text stands for none.</summary>
internal static class RequestFormat
{
    public static void Write(BinaryWriter writer, SplitAnnounced announced)
    {
        writer.Write(announced.Request);
        writer.Write(announced.Member ?? "");
        announced.Split.Write(writer);
    }

    public static SplitAnnounced ReadSplit(BinaryReader reader) =>
        new(reader.ReadInt64(), ReadOptionalText(reader), AnnouncedSplit.Read(reader));

    public static void Write(BinaryWriter writer, BackfillPart part)
    {
        writer.Write(part.Request);
        writer.Write7BitEncodedInt(part.Index);
        writer.WriteList(part.Returns, observation => writer.WriteObservation(observation));
        writer.Write(part.Ending is not null);
        if (part.Ending is { } ending)
        {
            writer.WriteBar(ending.Bar);
            writer.WriteBasket(ending.Basket);
            writer.WriteList(ending.Ends, end => end.Write(writer));
        }
    }

    public static BackfillPart ReadPart(BinaryReader reader, string symbol) =>
        new(reader.ReadInt64(), reader.Read7BitEncodedInt(), reader.ReadList(reader.ReadObservation))
        {
            Ending = reader.ReadBoolean() ? ReadEnding(reader, symbol) : null,
        };

    public static void Write(BinaryWriter writer, RequestAnswered answer)
    {
        writer.Write(answer.Request);
        answer.Last.Write(writer);
        writer.Write(answer.Problem ?? "");
    }

    public static RequestAnswered ReadAnswer(BinaryReader reader) =>
        new(reader.ReadInt64(), StateId.Read(reader), ReadOptionalText(reader));

    private static BackfillEnding ReadEnding(BinaryReader reader, string symbol) =>
        new(reader.ReadBar(), reader.ReadBasket(), reader.ReadList(() => HistoryEnd.Read(reader, symbol)));

    private static string? ReadOptionalText(BinaryReader reader) =>
        reader.ReadString() is { Length: > 0 } text ? text : null;
}
