using System.Globalization;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Messages;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Tests.Kafka;

/// <summary>A stage last read the record X, at offset 3 and time 50. Each record is written offset:time:key.</summary>
public sealed class PartitionScanTests
{
    [Theory]
    [InlineData("0:40:A 1:50:X 2:60:B", "Renumbered", 2)] // A mirror.
    [InlineData("0:90:A 1:90:X 2:90:B 3:90:C", "Renumbered", 2)] // A copy with new timestamps.
    [InlineData("0:30:A 1:40:B 2:70:C 3:80:D", "Renumbered", 2)] // A mirror that lagged, and then got live ticks.
    [InlineData("0:70:A 1:80:B 2:10:C 3:90:D", "New", 0)] // A new topic, with a backfill among its live ticks.
    [InlineData("0:70:A 2:80:B 4:90:C", "New", 0)] // A new topic with a transaction's marker at the former offset.
    [InlineData("1:30:A 5:60:B", "Unchanged", 4)] // Compaction has removed the record.
    public void It_tells_a_copy_from_a_new_topic_and_from_compaction(string records, string fate, long firstUnread)
    {
        var scan = new PartitionScan(new Remembered(At(3), Timestamp: 50, IsSame: record => record.Key == "X"));
        var all = Array.ConvertAll(records.Split(' '), Parse);

        Array.ForEach(all, scan.Take);

        var held = new OffsetRange(Low: 0, High: all[^1].Source.Offset + 1);
        Assert.Equal(new Whereabouts(Enum.Parse<Fate>(fate), firstUnread), scan.Verdict(held));
    }

    private static RecordSource At(long offset) => new("ticks", Partition: 0, offset);

    private static Received Parse(string record)
    {
        var fields = record.Split(':');
        var offset = long.Parse(fields[0], CultureInfo.InvariantCulture);
        var timestamp = long.Parse(fields[1], CultureInfo.InvariantCulture);
        return new Received(Topic.Ticks, At(offset), timestamp, Key: fields[2], Value: []);
    }
}
