namespace Siri.Tables.Diffing;

/// <summary>How many rows a diff has of each sort, and how many cells in each column.</summary>
internal sealed class DiffSummary
{
    public long Added { get; private set; }

    public long Removed { get; private set; }

    public long Modified { get; private set; }

    /// <summary>How many of the modified rows have nothing new but a number.</summary>
    public long Renumbered { get; private set; }

    public long Total => Added + Removed + Modified;

    public OrderedDictionary<string, long> CellsByColumn { get; } = [];

    public void Count(TableDiff diff, RowChange change)
    {
        Added += change.Old is null ? 1 : 0;
        Removed += change.New is null ? 1 : 0;
        if (change.Old is null || change.New is null)
            return;
        Modified++;
        Renumbered += diff.IsOnlyRenumbered(change) ? 1 : 0;
        foreach (CellChange cell in diff.Cells(change))
            CellsByColumn[cell.Column] = CellsByColumn.GetValueOrDefault(cell.Column) + 1;
    }
}
