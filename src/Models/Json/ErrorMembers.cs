namespace RegimeMonitor.Models.Json;

/// <summary>The <c>errors</c> member, and the two that it calls for.</summary>
internal static class ErrorMembers
{
    public static string NameOf(double? nu, double? skew) =>
        Abilities.Text(
            nu is null ? Errors.Normal
            : skew is null ? Errors.T
            : Errors.SkewT
        );

    public static (ParameterValue? Nu, ParameterValue? Skew) Read(ParameterValue parameters)
    {
        var name = parameters["errors"].Text();
        ModelException.Unless(
            name is "normal" or "t" or "skew-t",
            $"'errors' must be 'normal', 't' or 'skew-t', not '{name}'"
        );
        ParameterValue? Member(string member, bool isNeeded) =>
            isNeeded ? parameters[member]
            : parameters.Find(member) is null ? null
            : throw new ModelException($"'{member}' is given, but 'errors' is '{name}'");
        return (Member("nu", name != "normal"), Member("skew", name == "skew-t"));
    }
}
