using Siri.Tables.Rows;

namespace Siri.Tables.Matching;

/// <summary>
/// Pairs removed rows with added rows that are the same under another key. A new key is strong evidence of a new row, so the other
/// cells must say clearly that it is not.
/// </summary>
internal sealed class CorrectedKeys
{
    private const double LeastShare = 0.6, Margin = 4, DoubtfulMargin = 8, SureMargin = 14;
    private const int FewestInRewrite = 3, MostScreened = 20_000;

    private readonly VersionPair versions;
    private readonly Evidence evidence;

    private CorrectedKeys(VersionPair versions, Evidence evidence) => (this.versions, this.evidence) = (versions, evidence);

    /// <summary>The pairs, by the rows' numbers in their piles.</summary>
    public static IEnumerable<RowPair> Find(VersionPair versions, RowList removed, RowList added, IReadOnlyList<ColumnPair> columns)
    {
        if (removed.Count == 0 || added.Count == 0 || columns.Count == 0)
            return [];

        // Finding where rows are reads the layout, which most diffs need not do.
        if (removed.Count + added.Count <= MostScreened && !AnyAreAlike(new Evidence(removed, added, columns)))
            return [];
        (RowList olds, RowList news, Places places) = Places.Find(removed, added);
        return new CorrectedKeys(versions, new Evidence(olds, news, columns)).Pairs(places)
            .Select(pair => pair with { Old = olds.Numbers[pair.Old], New = news.Numbers[pair.New] });
    }

    private static bool IsPlausible(Likeness likeness) => likeness.Share >= 0.5 && likeness.Bits >= likeness.LostBits;

    private static bool AnyAreAlike(Evidence evidence)
    {
        int[] olds = [.. Enumerable.Range(0, evidence.Olds.Count)], news = [.. Enumerable.Range(0, evidence.News.Count)];
        var rare = new RareValues(evidence, olds, news);
        List<RowPair> twins = [.. new Twins(evidence).Runs().SelectMany(run => run.Pairs)];
        return IsGeneral(twins.Count, evidence)
            || StableColumn.Pairs(evidence).Count > 0
            || twins.Exists(pair => evidence.Compare(pair.Old, pair.New).IsExact)
            || news.Any(now => rare.CandidatesFor(now).Any(old => IsPlausible(evidence.Compare(old, now))));
    }

    private static bool IsGeneral(int pairs, Evidence evidence) =>
        pairs >= FewestInRewrite && pairs * 2 >= Math.Min(evidence.Olds.Count, evidence.News.Count);

    private IEnumerable<RowPair> Pairs(Places places)
    {
        var known = new Pairing();
        foreach (RowPair twins in RewrittenKeys(places))
            known.Link(twins);
        foreach (RowPair namesakes in versions.IsKeyDeclared ? [] : StableColumn.Pairs(evidence))
        {
            if (known.AreFree(namesakes) && !IsAnotherTime(namesakes.Old, namesakes.New))
                known.Link(namesakes);
        }
        new SimilarRows(evidence, places, Judge).Pair(known);
        return known.Pairs;
    }

    // Where most of the rows that went are back under other keys, the keys were rewritten and the stable columns say which is which.
    private IEnumerable<RowPair> RewrittenKeys(Places places)
    {
        bool IsOneRow(RowPair pair)
        {
            Likeness likeness = evidence.Compare(pair.Old, pair.New);
            return likeness.IsExact || (likeness.Share >= LeastShare && !IsAnotherTime(pair.Old, pair.New));
        }

        List<RowPair> twins = [.. new Twins(evidence).Runs(places)
            .Where(run => run.Bits >= evidence.BitsToIdentify + Margin)
            .SelectMany(run => run.Pairs)
            .Where(IsOneRow)];
        return IsGeneral(twins.Count, evidence) ? twins : [];
    }

    private Certainty Judge(Candidate candidate)
    {
        (int old, int now, Likeness likeness, _) = candidate;
        double beyondChance = likeness.Bits - evidence.BitsByChance;
        if (likeness.IsExact)
        {
            bool isSure = candidate.IsInPlace ? likeness.Bits >= evidence.BitsToIdentify : beyondChance >= SureMargin;
            return isSure ? Certainty.Sure : candidate.IsInPlace || beyondChance >= DoubtfulMargin ? Certainty.Doubtful : Certainty.None;
        }
        if (!IsPlausible(likeness) || likeness.Bits < evidence.BitsToIdentify + Margin || IsAnotherTime(old, now))
            return Certainty.None;
        bool keepsItsWords = evidence.ReplacedTextBits(old, now) == 0;
        bool staysByName = !versions.IsKeyDeclared && HasSameName(old, now);
        if (AreKeysSpelledAlike(old, now) || (candidate.IsInPlace && keepsItsWords && (staysByName || likeness.Share >= LeastShare)))
            return Certainty.Sure;
        if (staysByName && keepsItsWords && likeness.Share >= LeastShare && beyondChance >= SureMargin)
            return Certainty.Sure;
        return candidate.IsInPlace || beyondChance >= DoubtfulMargin ? Certainty.Doubtful : Certainty.None;
    }

    // A column of words that no two rows share would have been as good a guess at the key.
    private bool HasSameName(int old, int now) =>
        Array.Exists(evidence.Values, column => column.NamesRows && column.Old[old] == column.New[now] && column.IsText(column.Old[old]));

    // Next month's row for a shop is much like this month's.
    private bool IsAnotherTime(int old, int now) =>
        ChangedKeyParts(old, now).Any(part => Meaning.IsTime(part.Old) && Meaning.IsTime(part.New));

    private bool AreKeysSpelledAlike(int old, int now) =>
        ChangedKeyParts(old, now).All(part => Meaning.AreSpelledAlike(part.Old.Bytes, part.New.Bytes));

    private IEnumerable<(Cell Old, Cell New)> ChangedKeyParts(int old, int now) =>
        versions.Before.Schema.KeyCells(evidence.Olds[old])
            .Zip(versions.After.Schema.KeyCells(evidence.News[now]))
            .Where(part => Meaning.Of(part.First) != Meaning.Of(part.Second));
}
