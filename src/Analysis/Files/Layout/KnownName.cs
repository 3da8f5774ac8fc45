namespace RegimeMonitor.Analysis.Files.Layout;

/// <summary>A column name that is in the <see cref="Vocabulary"/>. Of two, the lesser is preferred.</summary>
/// <param name="Role">What it says that the column holds.</param>
/// <param name="Rank">Its place among the names of that role, from 0.</param>
internal readonly record struct KnownName(Role Role, int Rank) : IComparable<KnownName>
{
    public int CompareTo(KnownName other) => (Role, Rank).CompareTo((other.Role, other.Rank));
}
