namespace Siri.Tables.Merging.LineText;

/// <summary>Lines <c>From..To</c> of a text whose lines are given as numbers.</summary>
internal readonly record struct Passage(int[] Text, int From, int To)
{
    public Passage(int[] text)
        : this(text, 0, text.Length)
    {
    }

    public ReadOnlySpan<int> Lines => Text.AsSpan(From, Length);

    public int Length => To - From;

    public bool IsEmpty => From == To;

    public static bool Same(Passage first, Passage second) => first.Lines.SequenceEqual(second.Lines);

    public Passage Between(int from, int to) => new(Text, from, to);

    public Passage Before(int place) => this with { To = place };

    public Passage After(int place) => this with { From = place };
}

/// <summary>One side's replacement of some lines of the base.</summary>
internal readonly record struct Change(bool IsOurs, Passage Removed, Passage Added)
{
    public int From => Removed.From;

    public int To => Removed.To;

    public int Growth => Added.Length - Removed.Length;

    public bool IsInsertion => Removed.IsEmpty;

    public bool IsSameAs(Change other) => Removed == other.Removed && Passage.Same(Added, other.Added);
}
