using CsCheck;
using RegimeMonitor.Streaming.Stages;

namespace RegimeMonitor.Streaming.Tests.Stages;

public sealed class PatternIndexTests
{
    [Fact]
    public void It_finds_the_pattern_that_trying_each_in_turn_finds()
    {
        var patterns = Gen.String[Gen.Char["AB*?\\"], 0, 4].List[0, 12];
        var symbols = Gen.String[Gen.Char["AB*\\"], 1, 4];

        Gen.Select(patterns, symbols).ForAll(3000, Compare);

        static void Compare((List<string> Patterns, string Symbol) drawn)
        {
            var inTurn = drawn.Patterns.FindIndex(pattern => SymbolPattern.Matches(pattern, drawn.Symbol));
            Assert.Equal(inTurn, new PatternIndex(drawn.Patterns).FirstMatch(drawn.Symbol) ?? -1);
        }
    }
}
