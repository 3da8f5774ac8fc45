using System.Diagnostics;
using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Messages;
using RegimeMonitor.Streaming.Stages;
using RegimeMonitor.Web.Board;
using Spectre.Console;

namespace RegimeMonitor.Host.Terminal;

/// <summary>
/// Follows the monitor's topics. A terminal gets a table that is redrawn in place, and a file or a pipe plain lines.
/// </summary>
internal sealed class TerminalView(Cluster cluster)
{
    // How many past records of each partition the view begins with.
    private const int PastStates = 20_000;
    private const int PastPreviews = 20_000;
    private const int PastAlerts = 20;

    private static readonly TimeSpan PollTimeout = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan RedrawInterval = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan ReprintInterval = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan Never = TimeSpan.MaxValue;

    private readonly MarketBoard board = new(totalPoints: 0);
    private volatile string status = "";

    /// <summary>Whether to show what the topics hold so far, and then return.</summary>
    public bool Once { get; init; }

    public bool AsJson { get; init; }

    /// <summary>Shows a line of status under the table. Any thread may call it.</summary>
    public void Say(string text)
    {
        status = text;
        if (!Screen.IsLive)
        {
            Console.WriteLine(text);
        }
    }

    public void FollowAlerts(CancellationToken stop)
    {
        using var follower = new TopicFollower(cluster, stop, (Topic.Alerts, PastAlerts));
        Follow(follower, Take, draw: () => { }, redrawAfter: Never, stop);

        void Take(Received record)
        {
            if (Alert.TryDecode(record.Value) is { } alert)
            {
                Print(alert);
            }
        }
    }

    public void ShowSymbols(CancellationToken stop)
    {
        using var follower = new TopicFollower(cluster, stop, [.. TopicsOfSymbols()]);
        if (AsJson)
        {
            ShowAsJson(follower, stop);
        }
        else if (Screen.IsLive && !Once)
        {
            Screen.Output.Live(new Text("")).Start(display => ShowInPlace(follower, display, stop));
        }
        else
        {
            ShowAsLines(follower, stop);
        }
    }

    private IEnumerable<(Topic Topic, int? Last)> TopicsOfSymbols()
    {
        yield return (Topic.States, PastStates);
        yield return (Topic.Parameters, null);
        yield return (Topic.Alerts, PastAlerts);

        // A program that reads the JSON lines takes each for a state, so previews stay out of them.
        if (!AsJson && cluster.HasPreviews())
        {
            yield return (Topic.Previews, PastPreviews);
        }
    }

    /// <summary>Prints each symbol's latest state, and from then on every new one.</summary>
    private void ShowAsJson(TopicFollower follower, CancellationToken stop)
    {
        var hasPrintedLatest = false;
        Follow(follower, Take, PrintLatest, redrawAfter: Never, stop);

        void Take(Received record)
        {
            var message = board.Take(record);
            if (hasPrintedLatest && message is RegimeState state)
            {
                JsonLines.Print([state]);
            }
        }

        void PrintLatest()
        {
            if (!hasPrintedLatest)
            {
                JsonLines.Print(board.Ranked().Select(symbol => symbol.State).OfType<RegimeState>());
                hasPrintedLatest = true;
            }
        }
    }

    private void ShowInPlace(TopicFollower follower, LiveDisplayContext display, CancellationToken stop)
    {
        var table = new SymbolTable(board);
        Follow(follower, record => board.Take(record), Draw, RedrawInterval, stop);

        void Draw() => display.UpdateTarget(table.FullScreen(status, Screen.Output.Profile.Height));
    }

    /// <summary>Prints the whole table at intervals, and in between each alert as it comes.</summary>
    private void ShowAsLines(TopicFollower follower, CancellationToken stop)
    {
        var table = new SymbolTable(board);
        Follow(follower, Take, Draw, ReprintInterval, stop);

        void Take(Received record)
        {
            var message = board.Take(record);
            if (!Once && message is Alert alert)
            {
                Print(alert);
            }
        }

        void Draw() => Screen.Output.Write(table.AllSymbols());
    }

    /// <summary>Takes each record. It draws once it has caught up, then at intervals, and when it ends.</summary>
    private void Follow(
        TopicFollower follower,
        Action<Received> take,
        Action draw,
        TimeSpan redrawAfter,
        CancellationToken stop
    )
    {
        Stopwatch? sinceDrawn = null;
        while (!IsDone())
        {
            var isDue = sinceDrawn is null || sinceDrawn.Elapsed >= redrawAfter;
            if (follower.HasCaughtUp && isDue)
            {
                draw();
                sinceDrawn = Stopwatch.StartNew();
            }

            if (follower.Poll(PollTimeout) is { } record)
            {
                take(record);
            }
        }

        draw();

        bool IsDone() => stop.IsCancellationRequested || (Once && follower.HasCaughtUp);
    }

    private void Print(Alert alert)
    {
        if (AsJson)
        {
            JsonLines.Print([alert]);
        }
        else
        {
            Console.WriteLine(SymbolTable.Line(alert));
        }
    }
}
