using System.Diagnostics;
using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Streaming.Kafka;
using RegimeMonitor.Streaming.Messages;
using RegimeMonitor.Streaming.Stages;
using RegimeMonitor.Web.Board;
using Spectre.Console;

namespace RegimeMonitor.Host.Terminal;

/// <summary>Follows the monitor's topics for a person at a terminal, or as plain lines where the output is not one.</summary>
internal sealed class TerminalView(Cluster cluster)
{
    private const int PastStates = 20_000;
    private const int PastAlerts = 20;

    private static readonly TimeSpan Wait = TimeSpan.FromMilliseconds(50);

    private readonly MarketBoard board = new(totalPoints: 0);
    private volatile string status = "";

    public bool Once { get; init; }

    public bool AsJson { get; init; }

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
        Follow(follower, record => PrintAlert(Alert.TryDecode(record.Value)), TimeSpan.MaxValue, () => { }, stop);
    }

    public void ShowSymbols(CancellationToken stop)
    {
        using var follower = new TopicFollower(
            cluster,
            stop,
            (Topic.States, PastStates),
            (Topic.Parameters, null),
            (Topic.Alerts, PastAlerts)
        );
        var table = new SymbolTable(board);
        if (AsJson)
        {
            ShowAsJson(follower, stop);
        }
        else if (Screen.IsLive && !Once)
        {
            Screen
                .Output.Live(new Text(""))
                .Start(display =>
                    Follow(
                        follower,
                        record => board.Take(record),
                        TimeSpan.FromMilliseconds(250),
                        () => display.UpdateTarget(table.Render(status, Screen.Output.Profile.Height - 4)),
                        stop
                    )
                );
        }
        else
        {
            Follow(
                follower,
                record => PrintAlert(board.Take(record) is Alert alert && !Once ? alert : null),
                TimeSpan.FromSeconds(10),
                () => Screen.Output.Write(table.Plain()),
                stop
            );
        }
    }

    private void ShowAsJson(TopicFollower follower, CancellationToken stop)
    {
        var isFollowing = false;
        void Take(Received record)
        {
            if (board.Take(record) is RegimeState state && isFollowing)
            {
                JsonLines.Print([state]);
            }
        }

        void PrintLatestOnce()
        {
            JsonLines.Print(isFollowing ? [] : board.Ranked().Select(symbol => symbol.State));
            isFollowing = true;
        }

        Follow(follower, Take, TimeSpan.MaxValue, PrintLatestOnce, stop);
    }

    /// <summary>Draws once it has caught up, then at every interval, and last when it is stopped.</summary>
    private void Follow(
        TopicFollower follower,
        Action<Received> take,
        TimeSpan interval,
        Action draw,
        CancellationToken stop
    )
    {
        Stopwatch? sinceDrawn = null;
        while (!stop.IsCancellationRequested && !(Once && follower.HasCaughtUp))
        {
            if (follower.HasCaughtUp && (sinceDrawn is null || sinceDrawn.Elapsed >= interval))
            {
                draw();
                sinceDrawn = Stopwatch.StartNew();
            }

            if (follower.Poll(Wait) is { } record)
            {
                take(record);
            }
        }

        draw();
    }

    private void PrintAlert(Alert? alert)
    {
        if (alert is not null && AsJson)
        {
            JsonLines.Print([alert]);
        }
        else if (alert is not null)
        {
            Console.WriteLine(SymbolTable.Line(alert));
        }
    }
}
