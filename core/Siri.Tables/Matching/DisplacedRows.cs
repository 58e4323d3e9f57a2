using Siri.Tables.Rows;

namespace Siri.Tables.Matching;

/// <summary>Whether keys have been handed to other rows, as when a table is numbered afresh.</summary>
/// <param name="Certainty">How well the cells show it.</param>
/// <param name="Olds">The old rows that may have lost their keys, by their numbers in the pile.</param>
internal sealed record Displacement(Certainty Certainty, IReadOnlyList<int> Olds)
{
    public static readonly Displacement None = new(Certainty.None, []);
}

/// <summary>Looks among the rows that kept their keys and changed their cells for those whose cells are another old row's.</summary>
internal sealed class DisplacedRows
{
    private const double GeneralMargin = 6, LocalMargin = 12, BetterFitMargin = 8, TellingBits = 3;
    private const int Many = 4, NearBy = 8;

    private readonly ChangedRows rows;
    private readonly Evidence evidence;
    private readonly Twins twins;
    private readonly Pairing byKey = new();
    private readonly int rowsAddedOrRemoved;

    private DisplacedRows(ChangedRows rows, Pairing byId, Evidence evidence)
    {
        (this.rows, this.evidence, twins) = (rows, evidence, new Twins(evidence));
        Dictionary<int, int> oldPlaces = evidence.Olds.Numbers.Index().ToDictionary(each => each.Item, each => each.Index);
        foreach ((int place, int now) in evidence.News.Numbers.Index())
        {
            if (byId.OldOf(now) is int old)
                byKey.Link(new RowPair(oldPlaces[old], place));
        }
        rowsAddedOrRemoved = rows.Old.Count + rows.New.Count - (2 * byId.Pairs.Count());
    }

    private Schema Schema => rows.Versions.After.Schema;

    /// <param name="rows">The changed rows of a table with a unique key.</param>
    /// <param name="byId">Those of them that have one key.</param>
    /// <param name="columns">The columns that are evidence.</param>
    public static Displacement Find(ChangedRows rows, Pairing byId, IReadOnlyList<ColumnPair> columns)
    {
        if (columns.Count == 0 || !byId.Pairs.Any())
            return Displacement.None;
        (RowList olds, RowList news) = DisplacementSample.Of(rows, byId, columns);
        if (news.Count == 0)
            return Displacement.None;
        (Certainty certainty, List<RowPair> displaced) = new DisplacedRows(rows, byId, new Evidence(olds, news, columns)).Judge();
        if (certainty == Certainty.None)
            return Displacement.None;
        IEnumerable<int> movers = displaced.Select(pair => olds.Numbers[pair.Old]);
        IEnumerable<int> ousted = displaced.Select(pair => byId.OldOf(news.Numbers[pair.New])).OfType<int>();
        bool sawAll = news.Count == rows.New.Count;
        return new Displacement(certainty, sawAll ? [.. movers.Union(ousted)] : [.. rows.Old.InIdOrder()]);
    }

    private (Certainty, List<RowPair>) Judge()
    {
        List<TwinRun> runs = twins.Runs().FindAll(run => run.Pairs.Exists(OverrulesKey));
        List<RowPair> displaced = [.. runs.SelectMany(run => run.Pairs).Where(OverrulesKey)];
        int edited = byKey.Pairs.Count(pair => !twins.Are(pair.Old, pair.New));
        if (AreBeyondChance(runs, explainsMostEdits: displaced.Count * 2 >= edited))
            return (CertaintyOf(displaced), displaced);

        // Without rows that came or went, nobody had a reason to number them afresh.
        if (rowsAddedOrRemoved == 0)
            return (Certainty.None, []);
        bool explainsAllEdits = displaced.Count >= Math.Max(2, edited) && displaced.TrueForAll(IsSmallShift);
        List<RowPair> suspects = explainsAllEdits ? displaced : BetterFits();
        return (suspects.Count > 0 && KeyNumbering()?.Step is not null ? Certainty.Doubtful : Certainty.None, suspects);
    }

    private bool OverrulesKey(RowPair pair)
    {
        bool takesNewRow = byKey.OldOf(pair.New) is int old && !twins.Are(old, pair.New);
        bool takesOldRow = byKey.NewOf(pair.Old) is int now && !twins.Are(pair.Old, now);
        return takesNewRow || takesOldRow;
    }

    // Each run needs a move to explain it. Twins that explain few of the edits must each be far too alike for luck.
    private bool AreBeyondChance(List<TwinRun> runs, bool explainsMostEdits)
    {
        double bitsToMove = evidence.BitsToIdentify + 1;
        double bitsByChance = Math.Log2((double)rows.Old.Count * evidence.News.Count);
        return (explainsMostEdits && runs.Sum(run => Math.Max(0, run.Bits - bitsToMove)) >= GeneralMargin)
            || runs.Exists(run => run.Bits >= bitsByChance + LocalMargin);
    }

    // Rows under other keys are also what comes of putting cells right that had been entered on the wrong rows.
    private Certainty CertaintyOf(List<RowPair> displaced)
    {
        int old = displaced[0].Old;
        List<ColumnValues> telling = [.. twins.TellingColumns(old, TellingBits)];
        if (!AreKeysSerial(displaced))
            return telling.Count >= 2 || displaced.Count > 2 ? Certainty.Doubtful : Certainty.None;
        bool areYears = Meaning.IsTime(Schema.KeyCells(evidence.News[displaced[0].New])[0]) && KeyNumbering()?.First.Number >= 1800;
        bool areWholeRows = telling.Count >= 2 && telling.Exists(column => column.IsText(column.Old[old]));
        return !areYears && (rowsAddedOrRemoved > 0 || displaced.Count >= Many || areWholeRows) ? Certainty.Sure : Certainty.Doubtful;
    }

    // Numbers that someone counted out, perhaps with a few gaps, as opposed to codes that happen to be in order.
    private bool AreKeysSerial(List<RowPair> displaced)
    {
        if (KeyNumbering() is not Numbering numbering)
            return false;
        long?[] numbers = [.. displaced.Select(pair => NumberOf(evidence.News[pair.New], Schema)).Order()];
        int consecutive = numbers.Zip(numbers.Skip(1)).Count(pair => pair.Second == pair.First + 1);
        return numbering.Step is not null || (numbers.Length > 1 && consecutive >= (numbers.Length - 1) * 0.8);
    }

    private Numbering? KeyNumbering() => Schema.Key is [{ Path: [] } part]
        ? Numbering.Find(rows.Versions.After, [Schema.IndexOf(part.Column)]).Values.FirstOrDefault()
        : null;

    private static long? NumberOf(Row row, Schema schema) => Serial.Of(schema.KeyCells(row)[0])?.Number;

    private bool IsSmallShift(RowPair pair)
    {
        long? shift = NumberOf(evidence.News[pair.New], Schema) - NumberOf(evidence.Olds[pair.Old], rows.Versions.Before.Schema);
        return shift is long by && Math.Abs(by) <= rowsAddedOrRemoved + NearBy;
    }

    // Rows that were edited as well as renumbered have no twins, but are far more like a neighbour than like their key's old row.
    private List<RowPair> BetterFits()
    {
        List<RowPair> kept = [.. byKey.Pairs];
        var rare = new RareValues(evidence, [.. Enumerable.Range(0, evidence.Olds.Count)], kept.ConvertAll(pair => pair.New));
        bool FitsBetter(int old, RowPair own) => evidence.Compare(old, own.New) is { Share: >= 0.5 } rival
            && evidence.Compare(own.Old, own.New) is var likeness
            && rival.Share > likeness.Share
            && rival.Bits >= likeness.Bits + BetterFitMargin;
        return [.. kept
            .SelectMany(own => rare.CandidatesFor(own.New).Where(old => FitsBetter(old, own)).Select(old => own with { Old = old }))
            .Where(pair => IsSmallShift(pair) && !StillHasItsCells(pair))];
    }

    private bool StillHasItsCells(RowPair pair) => byKey.NewOf(pair.Old) is int now
        && evidence.Compare(pair.Old, now).Bits >= evidence.Compare(pair.Old, pair.New).Bits;
}
