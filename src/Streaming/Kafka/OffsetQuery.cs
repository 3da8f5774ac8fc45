using Confluent.Kafka;
using Confluent.Kafka.Admin;

namespace RegimeMonitor.Streaming.Kafka;

/// <summary>Asks which offsets some partitions of a topic hold.</summary>
internal sealed class OffsetQuery(IAdminClient admin, string topic, IEnumerable<int> partitions)
{
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan RetryDelay = TimeSpan.FromMilliseconds(100);

    /// <summary>Waits for as long as a partition's leader is away.</summary>
    /// <exception cref="KafkaException">Access to the topic is denied.</exception>
    public Dictionary<int, OffsetRange> Run(CancellationToken cancel)
    {
        var isRetry = false;
        while (true)
        {
            try
            {
                if (isRetry)
                {
                    // Without fresh metadata, the client would go on asking a former leader.
                    admin.GetMetadata(topic, Timeout);
                }

                var lows = Ask(OffsetSpec.Earliest(), cancel);
                var highs = Ask(OffsetSpec.Latest(), cancel);
                return highs.ToDictionary(high => high.Key, high => new OffsetRange(lows[high.Key], high.Value));
            }
            catch (ListOffsetsException error) when (FindDenial(error) is { } denial)
            {
                throw new KafkaException(denial);
            }
            catch (KafkaException error) when (!IsDenial(error.Error))
            {
                cancel.Sleep(RetryDelay);
                isRetry = true;
            }
        }
    }

    private Dictionary<int, long> Ask(OffsetSpec which, CancellationToken cancel)
    {
        var questions = partitions.Select(partition => new TopicPartitionOffsetSpec
        {
            TopicPartition = new TopicPartition(topic, partition),
            OffsetSpec = which,
        });
        var request = admin.ListOffsetsAsync(questions, new ListOffsetsOptions { RequestTimeout = Timeout });
        var result = request.WaitAsync(cancel).Join();
        var answers = result.ResultInfos.Select(info => info.TopicPartitionOffsetError);
        return answers.ToDictionary(answer => answer.Partition.Value, answer => answer.Offset.Value);
    }

    private static Error? FindDenial(ListOffsetsException error) =>
        error.Result.ResultInfos.Select(info => info.TopicPartitionOffsetError.Error).FirstOrDefault(IsDenial);

    private static bool IsDenial(Error error) => error.Code == ErrorCode.TopicAuthorizationFailed;
}
