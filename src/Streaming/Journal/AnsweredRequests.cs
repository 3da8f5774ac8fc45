using System.Diagnostics;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Journal;

/// <summary>Writes an operator's requests to the journal, and waits there for Filter's answers.</summary>
internal static class AnsweredRequests
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(100);

    /// <summary>Gives the answer of each symbol that has a request.</summary>
    /// <exception cref="FatalException">Filter does not answer.</exception>
    public static async Task<Dictionary<string, RequestAnswered>> SendAsync(
        Cluster cluster,
        Dictionary<string, SplitAnnounced> requests,
        CancellationToken stop
    )
    {
        using var follower = new TopicFollower(cluster, stop, (Topic.Journal, 0));
        using var publisher = new Publisher(cluster, stop);
        foreach (var (symbol, request) in requests)
        {
            publisher.Send(new OutputRecord(Topic.Journal, symbol, request));
        }

        await publisher.ConfirmAsync(stop);

        var answers = new Dictionary<string, RequestAnswered>();
        var waiting = Stopwatch.StartNew();
        while (answers.Count < requests.Count)
        {
            stop.ThrowIfCancellationRequested();
            if (waiting.Elapsed > Patience)
            {
                throw new FatalException(
                    "Filter does not answer. The request is in the journal, and takes effect when it runs."
                );
            }

            if (follower.Poll(PollInterval) is { Key: { } symbol } record && AnswerIn(record, symbol) is { } answer)
            {
                answers[symbol] = answer;
            }
        }

        return answers;

        RequestAnswered? AnswerIn(Received record, string symbol)
        {
            if (!requests.TryGetValue(symbol, out var request))
            {
                return null;
            }

            var answer = JournalFormat.TryDecode(symbol, record.Value) as RequestAnswered;
            return answer?.Request == request.Request ? answer : null;
        }
    }
}
