using System.Text.Json;
using System.Text.Json.Nodes;
using RegimeMonitor.Host.Settings;
using RegimeMonitor.Models;
using RegimeMonitor.Streaming.Checkpoints;

namespace RegimeMonitor.Stages.Tests.Stored;

/// <summary>What a release stored must open in every later one. The samples in tests/stored never change.</summary>
public class StoredFormatTests
{
    private const string FirstRelease = "journal-1-checkpoint-1";

    public static string Current { get; } = $"journal-{JournalFormat.Version}-checkpoint-{CheckpointFormat.Version}";

    public static TheoryData<string> Releases =>
        [.. Directory.GetDirectories(FolderOf("")).Select(folder => Path.GetFileName(folder))];

    public static string FolderOf(string release) => Path.Combine(Repository.Root, "tests", "stored", release);

    [Fact]
    public void The_current_formats_have_samples() =>
        Assert.True(Directory.Exists(FolderOf(Current)), $"Run {nameof(SampleWriter)}.");

    [Theory]
    [MemberData(nameof(Releases))]
    public void Its_checkpoints_and_its_journal_both_lead_to_what_it_published_next(string release)
    {
        var expected = File.ReadAllLines(Path.Combine(FolderOf(release), "published.jsonl"));
        using var restored = new StoredDeployment(FolderOf(release), fromCheckpoints: true);
        using var replayed = new StoredDeployment(FolderOf(release), fromCheckpoints: false);
        replayed.Play("journal");

        StoredDeployment[] both = [restored, replayed];
        foreach (var deployment in both)
        {
            var published = deployment.Play("journal-after");
            Assert.Equal(expected.Length, published.Count);
            Assert.All(expected.Zip(published), pair =>
                AssertKept(JsonNode.Parse(pair.First), JsonNode.Parse(pair.Second))
            );
        }

        Assert.NotEmpty(restored.Windows);
        if (release == FirstRelease)
        {
            // Its checkpoints have no ranges, where today's replay of its journal finds some.
            Assert.Equal(WithoutRanges(replayed), WithoutRanges(restored));
        }
        else
        {
            Assert.Equal(replayed.Windows, restored.Windows);
        }
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public void Its_parameter_files_open_whole(string release) =>
        Assert.All(Directory.GetFiles(Path.Combine(FolderOf(release), "parameters")), file =>
            AssertKept(JsonNode.Parse(File.ReadAllText(file)), JsonNode.Parse(ParameterFile.Load(file).Fit.Encode()))
        );

    private static IEnumerable<(string, bool, Observation)> WithoutRanges(StoredDeployment deployment) =>
        deployment.Windows.Select(one => (one.Symbol, one.HasParameters, one.Return with { Range = null }));

    /// <summary>
    /// Members may be added, an alert's message may be reworded, and another processor may round a figure differently.
    /// </summary>
    private static void AssertKept(JsonNode? stored, JsonNode? now)
    {
        switch (stored)
        {
            case JsonObject members:
                var kept = members.Where(member => member.Key != "message");
                Assert.All(kept, member => AssertKept(member.Value, now?[member.Key]));
                break;
            case JsonArray items:
                Assert.Equal(items.Count, now?.AsArray().Count);
                Assert.All(items.Index(), item => AssertKept(item.Item, now![item.Index]));
                break;
            case not null when stored.GetValueKind() == JsonValueKind.Number:
                Assert.Equal((double)stored, (double)now!, 1e-7);
                break;
            default:
                Assert.Equal(stored?.ToJsonString(), now?.ToJsonString());
                break;
        }
    }
}
