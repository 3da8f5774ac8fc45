using System.Globalization;
using System.Text.Json;

namespace RegimeMonitor.Models.Json;

/// <summary>A part of a <c>parameters</c> object, with the name by which an error calls it.</summary>
internal readonly record struct ParameterValue(JsonElement Element, string Name)
{
    private const string RootName = "parameters";
    private const double Largest = 1e30;

    public ParameterValue this[string member] =>
        Find(member) ?? throw new ModelException($"'{member}' is missing from the {Name}");

    public static ParameterValue Root(JsonElement parameters) => new(parameters, RootName);

    public ParameterValue? Find(string member) =>
        AsObject().TryGetProperty(member, out var found) && found.ValueKind != JsonValueKind.Null
            ? new ParameterValue(found, Name == RootName ? member : $"{Name}.{member}")
            : null;

    public string Text() =>
        Element.ValueKind == JsonValueKind.String ? Element.GetString()! : throw Error("must be a string");

    public double Number() =>
        Element.ValueKind == JsonValueKind.Number && Element.TryGetDouble(out var value) && Math.Abs(value) <= Largest
            ? value
            : throw Error("must hold finite numbers");

    /// <summary>The number of a regime.</summary>
    public int Regime(int regimes) =>
        Number() is var value && value % 1 == 0 && value >= 0 && value < regimes
            ? (int)value
            : throw Error($"must be a regime from 0 to {regimes - 1}");

    /// <summary>A date, or a time that is in UTC unless it says otherwise.</summary>
    public DateTime Time() =>
        DateTime.TryParseExact(
            Text(),
            ["yyyy-MM-dd", "yyyy-MM-ddTHH:mm:ss.FFFFFFFK"],
            CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal,
            out var time
        )
            ? time
            : throw Error("must be a date such as 1984-01-01");

    public T[] Each<T>(Func<ParameterValue, T> read, int? count = null, string each = "")
    {
        var name = Name;
        return Element.ValueKind != JsonValueKind.Array ? throw Error("must be an array")
            : Element.GetArrayLength() != (count ?? Element.GetArrayLength())
                ? throw Error($"must have {count} values, one for each {each}")
            :
            [
                .. Element
                    .EnumerateArray()
                    .Select(
                        (item, index) =>
                            read(
                                new ParameterValue(
                                    item,
                                    item.ValueKind is JsonValueKind.Array or JsonValueKind.Object
                                        ? $"{name}[{index}]"
                                        : name
                                )
                            )
                    ),
            ];
    }

    public double[] Numbers(int? count = null, string each = "") => Each(item => item.Number(), count, each);

    /// <summary>A value for each regime. A single number stands for all of them.</summary>
    public double[] ByRegime(int regimes) =>
        Element.ValueKind == JsonValueKind.Array
            ? Numbers(regimes, "regime")
            : [.. Enumerable.Repeat(Number(), regimes)];

    /// <summary>Rows of one length, which is that of the first unless it is given.</summary>
    public double[][] Table(int? rows, string eachRow, int? columns, string eachColumn) =>
        Each(
            row =>
            {
                var numbers = row.Numbers(columns, eachColumn);
                columns = numbers.Length;
                return numbers;
            },
            rows,
            eachRow
        );

    public IEnumerable<(string Name, ParameterValue Value)> Members()
    {
        var name = Name;
        return AsObject().EnumerateObject().Select(member => (member.Name, new ParameterValue(member.Value, name)));
    }

    /// <summary>A misspelt member would otherwise change the model without a word.</summary>
    public void AllowOnly(params string[] names)
    {
        var owner = Name == RootName ? "a parameter of this model" : $"a member of the {Name}";
        foreach (var (name, _) in Members())
        {
            ModelException.Unless(
                names.Contains(name),
                $"'{name}' is not {owner}, which has: {string.Join(", ", names)}"
            );
        }
    }

    public ParameterValue Without(params string[] names) =>
        this with
        {
            Element = JsonElement.Parse(
                $"{{{string.Join(',', Members().Where(member => !names.Contains(member.Name))
            .Select(member => $"\"{JsonEncodedText.Encode(member.Name)}\":{member.Value.Element.GetRawText()}"))}}}"
            ),
        };

    public ModelException Error(string problem) => new($"'{Name}' {problem}");

    private JsonElement AsObject() =>
        Element.ValueKind == JsonValueKind.Object ? Element : throw Error("must be a JSON object");
}
