using System.Reactive.Linq;
using System.Reactive.Subjects;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Tests.Stages;

public class LoopSchedulerTests
{
    private static readonly DateTime Start = new(2024, 3, 5, 12, 0, 0, DateTimeKind.Utc);

    private readonly LoopScheduler clock = new(Start);

    [Fact]
    public void A_beat_comes_at_once_and_then_after_each_period()
    {
        Assert.Equal([0, 10, 20], BeatsEveryTenSeconds(looks: [0, 4, 9, 10, 19, 20, 21]));
    }

    [Fact]
    public void The_beats_that_a_stalled_loop_missed_are_not_made_up()
    {
        Assert.Equal([0, 86_400, 86_410], BeatsEveryTenSeconds(looks: [0, 86_400, 86_401, 86_410]));
    }

    [Fact]
    public void A_wall_clock_that_is_set_back_does_not_hold_the_beats_up()
    {
        Assert.Equal([0, -3600, -3590], BeatsEveryTenSeconds(looks: [0, -3600, -3595, -3590]));
    }

    [Fact]
    public void A_result_from_another_thread_waits_for_the_loop_and_arrives_on_its_thread()
    {
        using var results = new Subject<string>();
        var seen = new List<(string Result, int Thread)>();
        using var subscription = results
            .ObserveOn(clock)
            .Subscribe(result => seen.Add((result, Environment.CurrentManagedThreadId)));

        var worker = new Thread(() => results.OnNext("fit"));
        worker.Start();
        worker.Join();
        Assert.Empty(seen);

        clock.MoveTo(Start);

        Assert.Equal([("fit", Environment.CurrentManagedThreadId)], seen);
    }

    [Fact]
    public void A_fault_in_timed_work_reaches_the_loop()
    {
        using var subscription = clock
            .Every(TimeSpan.FromSeconds(1))
            .Select<DateTime, int>(_ => throw new InvalidDataException())
            .Subscribe(_ => { });

        Assert.Throws<InvalidDataException>(() => clock.MoveTo(Start));
    }

    /// <summary>Both the looks at the clock and the beats are in seconds after the start.</summary>
    private List<int> BeatsEveryTenSeconds(int[] looks)
    {
        var beats = new List<int>();
        using var subscription = clock
            .Every(TimeSpan.FromSeconds(10))
            .Subscribe(time => beats.Add((int)(time - Start).TotalSeconds));

        foreach (var second in looks)
        {
            clock.MoveTo(Start.AddSeconds(second));
        }

        return beats;
    }
}
