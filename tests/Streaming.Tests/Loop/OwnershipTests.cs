using System.Collections.Concurrent;
using RegimeMonitor.Streaming.Loop;
using RegimeMonitor.Streaming.Tests.Loop.Harness;

namespace RegimeMonitor.Streaming.Tests.Loop;

public sealed class OwnershipTests : IDisposable
{
    // The lease lasts for a second and a half.
    private static readonly TimeSpan ShortPause = TimeSpan.FromSeconds(1.4);
    private static readonly TimeSpan Freeze = TimeSpan.FromSeconds(1.6);

    private readonly ManualClock clock = new();
    private readonly Dictionary<int, long> acknowledged = new() { [3] = 42 };
    private readonly ConcurrentQueue<IReadOnlyDictionary<int, long>> questions = [];
    private readonly BlockingCollection<bool> answers = [];
    private readonly Ownership ownership;

    public OwnershipTests() => ownership = new Ownership(AskCoordinator, clock);

    [Fact]
    public void A_loop_that_keeps_turning_never_asks_the_coordinator()
    {
        for (var round = 0; round < 100; round++)
        {
            clock.Advance(ShortPause);
            Assert.True(Confirm());
        }

        Assert.Empty(questions);
    }

    [Fact]
    public void The_lease_runs_out_in_the_middle_of_a_round()
    {
        Assert.True(Confirm());

        clock.Advance(Freeze);

        Assert.False(ownership.IsSure);
    }

    [Fact]
    public void After_a_freeze_it_is_unsure_until_the_coordinator_accepts_its_offsets()
    {
        clock.Advance(Freeze);

        Assert.False(Confirm());
        Wait.Until(() => !questions.IsEmpty);
        Assert.False(Confirm());

        answers.Add(true, TestContext.Current.CancellationToken);
        Wait.Until(Confirm);
        Assert.Equal(new Dictionary<int, long> { [3] = 42 }, Assert.Single(questions));
    }

    [Fact]
    public void A_lost_connection_ends_the_lease_at_once()
    {
        ownership.Doubt();

        Assert.False(Confirm());
        Wait.Until(() => !questions.IsEmpty);
    }

    [Fact]
    public void A_refusal_leaves_it_unsure()
    {
        ownership.Doubt();
        Assert.False(Confirm());

        AssertAsksAgainAfter(answer: false);
    }

    [Fact]
    public void An_answer_that_took_longer_than_a_lease_proves_nothing()
    {
        ownership.Doubt();
        Assert.False(Confirm());

        clock.Advance(Freeze);

        AssertAsksAgainAfter(answer: true);
    }

    [Fact]
    public void A_connection_that_is_lost_after_the_question_voids_the_answer()
    {
        ownership.Doubt();
        Assert.False(Confirm());

        ownership.Doubt();

        AssertAsksAgainAfter(answer: true);
    }

    [Fact]
    public void A_stage_with_no_partitions_has_nothing_to_ask()
    {
        acknowledged.Clear();
        clock.Advance(Freeze);
        ownership.Doubt();

        Assert.True(Confirm());
        Assert.Empty(questions);
    }

    /// <summary>Releases any question that still waits for its answer.</summary>
    public void Dispose() => answers.CompleteAdding();

    private bool Confirm() => ownership.Confirm(acknowledged);

    private bool AskCoordinator(IReadOnlyDictionary<int, long> offsets)
    {
        questions.Enqueue(offsets);
        return answers.TryTake(out var answer, Wait.Limit) && answer;
    }

    private void AssertAsksAgainAfter(bool answer)
    {
        answers.Add(answer);
        Wait.Until(() =>
        {
            Assert.False(Confirm());
            return questions.Count == 2;
        });
    }
}
