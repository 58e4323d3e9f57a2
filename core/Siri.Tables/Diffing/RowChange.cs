using Siri.Tables.Rows;

namespace Siri.Tables.Diffing;

/// <summary>A row that was added (no old), removed (no new), or is in both versions.</summary>
internal sealed record RowChange(Row? Old, Row? New)
{
    /// <summary>
    /// Where the row is in the old file, from 0, or for an added row how many old rows come before it. Known only where rows are
    /// matched by position.
    /// </summary>
    public long OldPosition { get; init; } = -1;

    /// <summary>Where the row is in the new file, likewise.</summary>
    public long NewPosition { get; init; } = -1;

    /// <summary>For an added row that is an old one under another declared key, the old key.</summary>
    public IReadOnlyList<string>? Was { get; init; }
}

/// <summary>One changed cell or, within a JSON object, one changed member of it.</summary>
/// <param name="Column">The column's name, in the new version if it has the column.</param>
/// <param name="Path">The names that lead to the member.</param>
/// <param name="Old">What it was.</param>
/// <param name="New">What it is.</param>
internal sealed record CellChange(string Column, IReadOnlyList<string> Path, Cell Old, Cell New)
{
    public string Name => Path.Count == 0 ? Column : string.Join('.', [Column, .. Path]);

    /// <summary>The change, or if both values are objects the changes to their members, at any depth.</summary>
    public IEnumerable<CellChange> Leaves()
    {
        if (!Old.IsObject || !New.IsObject)
            return [this];
        OrderedDictionary<string, Cell> old = Json.JsonCells.Members(Old), now = Json.JsonCells.Members(New);
        return old.Keys.Union(now.Keys)
            .Select(name => new CellChange(Column, [.. Path, name], old.GetValueOrDefault(name), now.GetValueOrDefault(name)))
            .Where(change => !change.Old.SameAs(change.New)).SelectMany(change => change.Leaves());
    }
}
