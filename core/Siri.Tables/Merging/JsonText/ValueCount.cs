namespace Siri.Tables.Merging.JsonText;

/// <summary>How often one value stands in each version of an array, and in the result.</summary>
internal sealed class ValueCount
{
    public int Base { get; set; }

    public int Ours { get; set; }

    public int Theirs { get; set; }

    public int Merged { get; set; }

    public bool IsAddedByBoth => Ours > Base && Theirs > Base;

    public bool IsUntouched => Ours == Base && Theirs == Base;

    public bool IsShort => Merged < Range.Least;

    public (int Least, int Most) Range => Allowed(new Three<int>(Base, Ours, Theirs));

    /// <summary>Two additions, or two deletions, may be the same one. Otherwise the changes add up.</summary>
    public static (int Least, int Most) Allowed(Three<int> counts)
    {
        int summed = Math.Max(0, counts.Ours + counts.Theirs - counts.Base);
        if (counts.Ours > counts.Base && counts.Theirs > counts.Base)
            return (Math.Max(counts.Ours, counts.Theirs), summed);
        if (counts.Ours < counts.Base && counts.Theirs < counts.Base)
            return (summed, Math.Min(counts.Ours, counts.Theirs));
        return (summed, summed);
    }
}
