using System.CommandLine;
using RegimeMonitor.Analysis;
using RegimeMonitor.Analysis.Files;
using RegimeMonitor.Analysis.Forecasting;
using RegimeMonitor.Host.Settings;
using RegimeMonitor.Host.Terminal;
using RegimeMonitor.Models;

namespace RegimeMonitor.Host.Commands.Files;

/// <summary>The file that a model runs on, and the flags that make baskets and factors of its columns.</summary>
/// <param name="command">The command that gets the flags.</param>
/// <param name="takesSeveralFiles">True for a command that calls <see cref="ReadBook"/>.</param>
internal sealed class DataFlags(Command command, bool takesSeveralFiles = false)
{
    private readonly Argument files = takesSeveralFiles
        ? command.FileArguments(FileFlags.FilesHelp)
        : command.FileArgument(FileFlags.FileHelp);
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
    private readonly PercentFlag percent = new(command);
    private readonly FileFlags fileFlags = new(command);

    public WorkingUnit Unit(ParseResult parsed) => percent.Unit(parsed);

    /// <summary>Reads the one dataset that the flags describe.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="isJoint">Whether the model takes all symbols together.</param>
    public Dataset ReadOne(ParseResult parsed, bool isJoint) =>
        Reader(parsed, FileNames(parsed).Single(), isJoint, fitted: null).ReadOne();

    /// <summary>Reads a dataset for each symbol, or one for them all.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="isJoint">Whether the model takes all symbols together.</param>
    /// <param name="fitted">The basket of given parameters, which stands in for flags that are absent.</param>
    public List<Dataset> ReadAll(ParseResult parsed, bool isJoint, Basket? fitted) =>
        Reader(parsed, FileNames(parsed).Single(), isJoint, fitted).ReadAll();

    /// <summary>Reads the datasets of every file. Those that share a symbol are told apart by their paths.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="isJoint">Whether a model takes all symbols of a file together.</param>
    public List<Dataset> ReadBook(ParseResult parsed, bool isJoint)
    {
        var found = new List<(string Path, Dataset Data)>();
        foreach (var path in FileList.Expand(FileNames(parsed)))
        {
            var datasets = Reader(parsed, path, isJoint, fitted: null).ReadAll();
            found.AddRange(datasets.Select(data => (path, data)));
        }

        var counts = found.CountBy(one => one.Data.Symbol).ToDictionary();
        return found.ConvertAll(one =>
            counts[one.Data.Symbol] == 1 ? one.Data : one.Data with { Symbol = $"{one.Data.Symbol} in {one.Path}" }
        );
    }

    private IEnumerable<string> FileNames(ParseResult parsed) =>
        parsed.GetResult(files)!.Tokens.Select(token => token.Value);

    private DatasetReader Reader(ParseResult parsed, string path, bool isJoint, Basket? fitted)
    {
        var mainFile = new UserSeriesFile(path);
        var weightList = parsed.GetValue(weights);
        var request = new DatasetRequest(mainFile, fileFlags.Options(parsed), Unit(parsed))
        {
            FactorFile = FactorFileOf(parsed),
            NamedFactors = parsed.GetValue(factors) ?? [],
            RiskFree = parsed.GetValue(riskFree),
            Weights = weightList is null ? null : new Lazy<double[]>(() => ParseWeights(weightList)),
            IsJoint = isJoint,
            Fitted = fitted,
        };
        return new DatasetReader(request, Warnings.Print);
    }

    private FactorFile? FactorFileOf(ParseResult parsed)
    {
        if (parsed.GetValue(factorFile) is not { } path)
        {
            return null;
        }

        return new FactorFile(new UserSeriesFile(path), parsed.GetValue(factorValues), parsed.GetValue(factorUnit));
    }

    private static double[] ParseWeights(string list) => Array.ConvertAll(list.Split(','), ParseWeight);

    private static double ParseWeight(string text) =>
        ValueSyntax.Weight.TryParse(text)
        ?? throw new InputException($"--weights has '{text}', which is not {ValueSyntax.Weight.Expected}.");
}
