namespace RegimeMonitor.Models.Json;

/// <summary>
/// The JSON members that describe the errors' distribution: <c>errors</c> names it, a t needs <c>nu</c>, and a skewed
/// t needs <c>skew</c> too.
/// </summary>
internal static class ErrorMembers
{
    /// <summary>The value of <c>errors</c> for a distribution with these parameters.</summary>
    public static string NameOf(double? nu, double? skew)
    {
        if (nu is null)
        {
            return Abilities.Text(Errors.Normal);
        }

        return Abilities.Text(skew is null ? Errors.T : Errors.SkewT);
    }

    /// <summary>Finds the members that <c>errors</c> calls for, and refuses one that it does not call for.</summary>
    public static (ParameterValue? Nu, ParameterValue? Skew) Read(ParameterValue parameters)
    {
        var errors = parameters["errors"].Text();
        ModelException.Unless(
            errors is "normal" or "t" or "skew-t",
            $"'errors' must be 'normal', 't' or 'skew-t', not '{errors}'"
        );

        var nu = ReadMember(parameters, "nu", errors, isNeeded: errors != "normal");
        var skew = ReadMember(parameters, "skew", errors, isNeeded: errors == "skew-t");
        return (nu, skew);
    }

    private static ParameterValue? ReadMember(ParameterValue parameters, string member, string errors, bool isNeeded)
    {
        if (isNeeded)
        {
            return parameters[member];
        }

        ModelException.Unless(parameters.Find(member) is null, $"'{member}' is given, but 'errors' is '{errors}'");
        return null;
    }
}
