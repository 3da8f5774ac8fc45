using System.Globalization;
using System.Text.Json;

namespace RegimeMonitor.Models.Json;

/// <summary>
/// A part of a <c>parameters</c> object or of a spec. Each way of reading it throws a <see cref="ModelException"/> that
/// names the part if it is not of the kind that was asked for.
/// </summary>
/// <param name="Element">The JSON.</param>
/// <param name="Name">What an error calls the part, such as <c>breaks[0].scale</c>.</param>
internal readonly record struct ParameterValue(JsonElement Element, string Name)
{
    private const string RootName = "parameters";
    private const double LargestNumber = 1e30;

    private static readonly string[] TimeFormats = ["yyyy-MM-dd", "yyyy-MM-ddTHH:mm:ss.FFFFFFFK"];

    private bool IsRoot => Name == RootName;

    /// <summary>A member that must be there.</summary>
    public ParameterValue this[string member] =>
        Find(member) ?? throw new ModelException($"'{member}' is missing from the {Name}");

    public static ParameterValue Root(JsonElement parameters) => new(parameters, RootName);

    /// <summary>An optional member. One that is JSON's null counts as absent.</summary>
    public ParameterValue? Find(string member)
    {
        if (!AsObject().TryGetProperty(member, out var found) || found.ValueKind == JsonValueKind.Null)
        {
            return null;
        }

        return new ParameterValue(found, IsRoot ? member : $"{Name}.{member}");
    }

    public string Text() =>
        Element.ValueKind == JsonValueKind.String ? Element.GetString()! : throw Error("must be a string");

    public double Number()
    {
        var isNumber = Element.ValueKind == JsonValueKind.Number;
        if (isNumber && Element.TryGetDouble(out var value) && Math.Abs(value) <= LargestNumber)
        {
            return value;
        }

        throw Error("must hold finite numbers");
    }

    /// <summary>Reads the index of one of so many regimes.</summary>
    public int Regime(int regimes)
    {
        var value = Number();
        if (!double.IsInteger(value) || value < 0 || value >= regimes)
        {
            throw Error($"must be a regime from 0 to {regimes - 1}");
        }

        return (int)value;
    }

    /// <summary>Reads a date, or a time that is in UTC unless it says otherwise.</summary>
    public DateTime Time()
    {
        const DateTimeStyles InUtc = DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal;
        if (!DateTime.TryParseExact(Text(), TimeFormats, CultureInfo.InvariantCulture, InUtc, out var time))
        {
            throw Error("must be a date such as 1984-01-01");
        }

        return time;
    }

    /// <summary>Reads an array.</summary>
    /// <param name="read">Reads one item.</param>
    /// <param name="count">How many items there must be, or null for any number.</param>
    /// <param name="each">What an item stands for, such as <c>regime</c>, for the error about a wrong count.</param>
    public T[] Each<T>(Func<ParameterValue, T> read, int? count = null, string each = "") =>
        [.. Items(count, each).Select(read)];

    /// <summary>Reads an array of numbers. The arguments are those of <see cref="Each"/>.</summary>
    public double[] Numbers(int? count = null, string each = "") => Each(item => item.Number(), count, each);

    /// <summary>Reads a value for each regime. A single number stands for all of them.</summary>
    public double[] ByRegime(int regimes)
    {
        if (Element.ValueKind == JsonValueKind.Array)
        {
            return Numbers(regimes, "regime");
        }

        return [.. Enumerable.Repeat(Number(), regimes)];
    }

    /// <summary>Reads rows of equal length. If the columns are not given, the first row sets their number.</summary>
    public double[][] Table(int? rows, string eachRow, int? columns, string eachColumn)
    {
        var table = new List<double[]>();
        foreach (var row in Items(rows, eachRow))
        {
            var numbers = row.Numbers(columns, eachColumn);
            columns ??= numbers.Length;
            table.Add(numbers);
        }

        return [.. table];
    }

    /// <summary>The members of an object. An error in one of their values names the object.</summary>
    public IEnumerable<(string Name, ParameterValue Value)> Members()
    {
        var owner = Name;
        return AsObject().EnumerateObject().Select(member => (member.Name, new ParameterValue(member.Value, owner)));
    }

    /// <summary>Refuses any other member, since a misspelt one would change the model without a word.</summary>
    public void AllowOnly(params string[] names)
    {
        foreach (var (name, _) in Members())
        {
            if (!names.Contains(name))
            {
                var expected = IsRoot ? "a parameter of this model" : $"a member of the {Name}";
                throw new ModelException($"'{name}' is not {expected}, which has: {string.Join(", ", names)}");
            }
        }
    }

    /// <summary>A copy of an object that lacks the named members.</summary>
    public ParameterValue Without(params string[] names)
    {
        var kept = Members().Where(member => !names.Contains(member.Name));
        var texts = kept.Select(member => MemberText(member.Name, member.Value.Element));
        return this with { Element = JsonElement.Parse("{" + string.Join(',', texts) + "}") };
    }

    /// <summary>Makes an error that names this part. The problem follows the name, as in "must be positive".</summary>
    public ModelException Error(string problem) => new($"'{Name}' {problem}");

    private static string MemberText(string name, JsonElement value) =>
        $"\"{JsonEncodedText.Encode(name)}\":{value.GetRawText()}";

    private List<ParameterValue> Items(int? count, string each)
    {
        if (Element.ValueKind != JsonValueKind.Array)
        {
            throw Error("must be an array");
        }

        if (count is not null && Element.GetArrayLength() != count)
        {
            throw Error($"must have {Plural.Of(count.Value, "value")}, one for each {each}");
        }

        var items = new List<ParameterValue>();
        foreach (var (index, item) in Element.EnumerateArray().Index())
        {
            // An error in a plain value names the array that holds it.
            var isNested = item.ValueKind is JsonValueKind.Array or JsonValueKind.Object;
            items.Add(new ParameterValue(item, isNested ? $"{Name}[{index}]" : Name));
        }

        return items;
    }

    private JsonElement AsObject() =>
        Element.ValueKind == JsonValueKind.Object ? Element : throw Error("must be a JSON object");
}
