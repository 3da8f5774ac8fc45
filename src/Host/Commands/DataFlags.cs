using System.CommandLine;
using RegimeMonitor.Analysis;
using RegimeMonitor.Analysis.Files;
using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Analysis.Series;
using RegimeMonitor.Host.Settings;
using RegimeMonitor.Models;

namespace RegimeMonitor.Host.Commands;

/// <summary>The file of a command that runs a model, and the flags that make baskets and factors of its columns.</summary>
internal sealed class DataFlags(Command command)
{
    private readonly Argument<string> file = command.FileArgument(FileFlags.FileHelp);
    private readonly Option<string?> factorFile = command.Flag<string?>(
        "--factors",
        "The file that holds the factors. Default: FILE itself.",
        "FILE"
    );
    private readonly Option<string[]?> factors = command.Flag<string[]?>(
        "--factor",
        "A column or symbol that explains the returns. It may be repeated. Default: all of --factors.",
        "NAME"
    );
    private readonly Option<ValueKind?> factorValues = command.Flag(
        "--factor-values",
        "What --factors holds. Default: as for --values.",
        ValueSyntax.Choice<ValueKind>()
    );
    private readonly Option<InputUnit?> factorUnit = command.Flag(
        "--factor-unit",
        "The unit of its returns. Default: as for --input-unit.",
        ValueSyntax.Choice<InputUnit>()
    );
    private readonly Option<string?> riskFree = command.Flag<string?>(
        "--risk-free",
        "A column beside the factors, which is taken from every return.",
        "NAME"
    );
    private readonly Option<string?> weights = command.Flag<string?>(
        "--weights",
        "Makes one portfolio of the file's symbols, such as 0.6,0.4. Default for a joint model: equal.",
        "LIST"
    );
    private readonly Option<bool> percent = WorkingUnit.Flag(command);
    private readonly FileFlags reading = new(command);

    public WorkingUnit Unit(ParseResult parsed) => new(parsed.GetValue(percent));

    public Dataset ReadOne(ParseResult parsed, bool isJoint) =>
        Read(parsed, isJoint, null) is var all && all is [var only]
            ? only
            : throw new InputException(
                $"The file has {all.Count} symbols. Choose one with --symbol, such as --symbol {all[0].Symbol}, or combine them with --weights or --model panel."
            );

    /// <param name="parsed">The command line.</param>
    /// <param name="isJoint">Whether the model takes all symbols together.</param>
    /// <param name="fitted">The columns that given parameters name, which stand in for flags that are absent.</param>
    public List<Dataset> Read(ParseResult parsed, bool isJoint, Basket? fitted)
    {
        var (path, options, unit, rate) = (
            parsed.GetRequiredValue(file),
            reading.Options(parsed),
            Unit(parsed),
            parsed.GetValue(riskFree)
        );
        string[] names = parsed.GetValue(factors) is [_, ..] listed ? listed : [.. fitted?.Factors ?? []];
        string[] wanted = [.. names, .. rate is null ? [] : (string[])[rate]];
        var (elsewhere, isPortfolio) = (
            parsed.GetValue(factorFile),
            isJoint || parsed.GetValue(weights) is not null || fitted?.Members.Count > 1
        );
        if (!isPortfolio && elsewhere is null && wanted is [])
        {
            return FileFlags
                .Read(path, options)
                .ConvertAll(series => new Dataset(
                    series.Symbol,
                    unit.Returns(series).Select(Finished.Of),
                    null,
                    series.Bar,
                    series.Zone
                ));
        }

        var all = FileFlags.Read(
            path,
            options with
            {
                Symbol = null,
                Columns =
                    options.Columns is [] || elsewhere is not null ? options.Columns : [.. options.Columns, .. wanted],
            }
        );
        var beside = elsewhere is null ? all : ReadFactors(parsed, elsewhere, names is [] ? [] : wanted, options);
        FileSeries Find(string name) =>
            beside.Find(series => series.Symbol == name)
            ?? throw new InputException(
                $"{elsewhere ?? path} has no column or symbol '{name}'. It gave {string.Join(", ", beside.Take(20).Select(series => series.Symbol))}.{(elsewhere is null ? " Pass --factors, or name the other columns with --column." : "")}"
            );
        var explaining = names is [] && elsewhere is not null && rate is null ? beside : [.. names.Select(Find)];
        var members = Choose(
            elsewhere is null ? all.FindAll(series => !wanted.Contains(series.Symbol)) : all,
            options.Symbol,
            isPortfolio ? fitted : null
        );
        var rates = rate is null
            ? null
            : unit.Returns(Find(rate))
                .DistinctBy(tick => tick.Time)
                .ToDictionary(tick => tick.Time, tick => tick.Return);
        IEnumerable<Tick> Excess(FileSeries series) =>
            unit.Returns(series)
                .Select(tick =>
                    rates is null
                        ? tick
                        : tick with
                        {
                            Return =
                                tick.Return
                                - (
                                    rates.GetValueOrDefault(tick.Time)
                                    ?? throw new InputException(
                                        $"{rate} has no value for {Times.Format(tick.Time)}. Narrow the dates with --from and --to."
                                    )
                                ),
                        }
                );

        Dataset Join(string name, List<FileSeries> held)
        {
            var basket = BasketOf(
                held,
                explaining,
                WeightsOf(parsed)
                    ?? (
                        fitted?.Members.SequenceEqual(held.Select(series => series.Symbol)) == true
                            ? fitted.Weights
                            : null
                    )
            );
            return basket is { Weights: [1], Factors: [] }
                ? new(name, Excess(held[0]).Select(Finished.Of), null, options.Bar, options.GivenZone)
                : CheckOverlap(
                    Dataset.Join(name, basket, [.. held.Select(Excess), .. explaining.Select(unit.Returns)], options)
                );
        }

        return members.Count > 1 && isPortfolio
            ?
            [
                Join(
                    options.Symbol
                        ?? (path == UserFile.StandardInput ? "stdin" : Path.GetFileNameWithoutExtension(path)),
                    members
                ),
            ]
            : members.ConvertAll(series =>
                Join(members.Count == 1 ? options.Symbol ?? series.Symbol : series.Symbol, [series])
            );
    }

    /// <summary><c>--symbol</c> selects if it can, and otherwise names the whole.</summary>
    private static List<FileSeries> Choose(List<FileSeries> all, string? symbol, Basket? fitted) =>
        all is [] ? throw new InputException("The file has nothing but the factors.")
        : symbol is not null && Symbols.Problem(symbol) is { } problem
            ? throw new InputException($"--symbol: {problem}.")
        : all.Find(series => series.Symbol == symbol) is { } selected ? [selected]
        : fitted?.Members.All(name => all.Exists(series => series.Symbol == name)) == true
            ? [.. fitted.Members.Select(name => all.First(series => series.Symbol == name))]
        : all;

    private static Basket BasketOf(List<FileSeries> members, List<FileSeries> explaining, IReadOnlyList<double>? shares)
    {
        try
        {
            return new(
                members.ConvertAll(series => series.Symbol),
                explaining.ConvertAll(series => series.Symbol),
                shares
            );
        }
        catch (ModelException error)
        {
            throw new InputException($"The columns make no basket: {error.Message}.");
        }
    }

    /// <summary>Columns that are stamped differently would otherwise give a model of a few rows, or of gaps.</summary>
    private static Dataset CheckOverlap(Dataset data)
    {
        var (count, basket) = (data.Observations.Length, data.Basket!);
        var (noFactor, noMember) = (
            data.Observations.Count(row => row.Factors.Any(double.IsNaN)),
            data.Observations.Count(row => row.Members.Any(double.IsNaN))
        );
        if (noFactor == count || noMember == count)
        {
            throw new InputException(
                $"No return of {basket.Members[0]} has the same time as one of every other column. If they are stamped at different times of day, pass --bar 1d."
            );
        }

        foreach (
            var (missing, what) in ((int, string)[])[(noFactor, "a factor, and get no figures"), (noMember, "a member")]
        )
        {
            Console.Error.Write(
                missing == 0 ? "" : $"warning: {data.Symbol}: {missing} of {count} rows lack {what}.\n"
            );
        }

        return data;
    }

    /// <summary>The file's series, if it has all these symbols.</summary>
    private static List<FileSeries>? WithSymbols(string path, string[] names, ReadOptions options)
    {
        try
        {
            return
                names is not []
                && path != UserFile.StandardInput
                && FileFlags.Read(path, options) is var all
                && names.All(name => all.Exists(series => series.Symbol == name))
                ? all
                : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    private double[]? WeightsOf(ParseResult parsed) =>
        parsed
            .GetValue(weights)
            ?.Split(',')
            .Select(text =>
                ValueSyntax.Weight.TryParse(text)
                ?? throw new InputException($"--weights has '{text}', which is not {ValueSyntax.Weight.Expected}.")
            )
            .ToArray();

    /// <summary>The names are those of columns or, failing that, of symbols.</summary>
    private List<FileSeries> ReadFactors(ParseResult parsed, string path, string[] names, ReadOptions main)
    {
        var options = new ReadOptions
        {
            From = main.From,
            To = main.To,
            Bar = main.Bar,
            GivenZone = main.GivenZone,
            Values = parsed.GetValue(factorValues) ?? main.Values,
            Unit = parsed.GetValue(factorUnit) ?? main.Unit,
        };
        try
        {
            return FileFlags.Read(path, options with { Columns = names, Symbol = names is [var only] ? only : null });
        }
        catch (InputException error)
        {
            return WithSymbols(path, names, options)
                ?? throw new InputException(
                    error
                        .Message.Replace("--values", "--factor-values", StringComparison.Ordinal)
                        .Replace("--input-unit", "--factor-unit", StringComparison.Ordinal)
                        .Replace("--column", "--factor", StringComparison.Ordinal)
                );
        }
    }
}
