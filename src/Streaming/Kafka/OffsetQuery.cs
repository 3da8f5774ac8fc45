using Confluent.Kafka;
using Confluent.Kafka.Admin;

namespace RegimeMonitor.Streaming.Kafka;

/// <summary>Asks which offsets some partitions of a topic hold.</summary>
internal sealed class OffsetQuery(IAdminClient admin, string topic, IEnumerable<int> partitions)
{
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan RetryDelay = TimeSpan.FromMilliseconds(100);

    /// <summary>Waits for as long as a partition's leader is away.</summary>
    /// <exception cref="TopicDeniedException">Access to the topic is denied.</exception>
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
            catch (KafkaException error) when (IsDenial(error))
            {
                throw new TopicDeniedException(topic);
            }
            catch (KafkaException)
            {
                cancel.Sleep(RetryDelay);
                isRetry = true;
            }
        }
    }

    /// <summary>Asks once, and gives the end of each partition whose leader answers in time.</summary>
    public async Task<Dictionary<int, long>> TryEndsAsync(TimeSpan timeout)
    {
        try
        {
            return OffsetsIn(await Request(OffsetSpec.Latest(), timeout));
        }
        catch (ListOffsetsException error)
        {
            return OffsetsIn(error.Result.ResultInfos);
        }
        catch (KafkaException)
        {
            return [];
        }
    }

    private Dictionary<int, long> Ask(OffsetSpec which, CancellationToken cancel) =>
        OffsetsIn(Request(which, Timeout).WaitAsync(cancel).Join());

    private async Task<List<ListOffsetsResultInfo>> Request(OffsetSpec which, TimeSpan timeout)
    {
        var questions = partitions.Select(partition => new TopicPartitionOffsetSpec
        {
            TopicPartition = new TopicPartition(topic, partition),
            OffsetSpec = which,
        });
        var result = await admin.ListOffsetsAsync(questions, new ListOffsetsOptions { RequestTimeout = timeout });
        return result.ResultInfos;
    }

    private static Dictionary<int, long> OffsetsIn(List<ListOffsetsResultInfo> infos) =>
        infos
            .Select(info => info.TopicPartitionOffsetError)
            .Where(answer => !answer.Error.IsError)
            .ToDictionary(answer => answer.Partition.Value, answer => answer.Offset.Value);

    private static bool IsDenial(KafkaException error)
    {
        var answers = (error as ListOffsetsException)?.Result.ResultInfos ?? [];
        var errors = answers.Select(info => info.TopicPartitionOffsetError.Error).Append(error.Error);
        return errors.Any(one => one.Code == ErrorCode.TopicAuthorizationFailed);
    }
}
