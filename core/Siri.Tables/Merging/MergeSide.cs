using Siri.Indexes.Entries;
using Siri.Store.Chunking;
using Siri.Store.Objects;
using Siri.Tables.Diffing;
using Siri.Tables.Layout;
using Siri.Tables.Rows;

namespace Siri.Tables.Merging;

/// <summary>A change, and the name under which the other side's change to the same row is found.</summary>
internal sealed record NamedChange(byte[] Name, RowChange Change);

/// <summary>How a side's added rows join the other side's.</summary>
internal enum Arrival
{
    /// <summary>Beside their neighbours, as in a merge of branches.</summary>
    InPlace,

    /// <summary>In key order if both sides are, else at the end.</summary>
    Upserted,

    /// <summary>At the end, even if the other side has their keys.</summary>
    Appended,
}

/// <summary>One side of a table merge: what it did to the base, and how its rows' ids relate to the base's.</summary>
internal sealed class MergeSide(TableDiff diff, bool isOurs, Arrival arrival)
{
    // Hashes, not ids: a side that adds a column edits every row, and a false yes costs only a row's spelling.
    private readonly HashSet<int> edited = [];
    private bool? isReordered;

    public TableDiff Diff => diff;

    public Table Table => diff.After;

    public bool IsOurs => isOurs;

    public Arrival Arrival => arrival;

    /// <summary>The ids, in this side, of the rows that it added. Complete once <see cref="Changes"/> has been read.</summary>
    public HashSet<byte[]> Added { get; } = new(KeyComparer.Instance);

    /// <summary>The ids, in the base, of the rows that it deleted. Likewise.</summary>
    public HashSet<byte[]> Deleted { get; } = new(KeyComparer.Instance);

    /// <summary>Whether the rows that this side kept are in another order than in the base. Likewise.</summary>
    public bool IsReordered => isReordered ??= CompareOrders();

    /// <summary>Whether this side changed a cell of the row. Known once <see cref="Changes"/> has been read.</summary>
    public bool HasEdited(byte[] id) => edited.Contains(ShortHash(id));

    public int Source(MergedColumn column) => isOurs ? column.Source.Ours : column.Source.Theirs;

    public byte[] BaseId(byte[] id) => diff.Alignment?.OldId(id) ?? id;

    public byte[] OwnId(byte[] baseId) => diff.Alignment?.NewId(baseId) ?? baseId;

    /// <summary>The changes in order of name. A base row is named by its id there, and an added row by its key if that is unique.</summary>
    public IEnumerable<NamedChange> Changes()
    {
        var seen = new Dictionary<byte[], int>(KeyComparer.Instance);
        IEnumerable<NamedChange> changes = diff.Rows().Select(change =>
        {
            if (change.Old is null)
                Added.Add(change.New!.Id);
            else if (change.New is null)
                Deleted.Add(change.Old.Id);
            else
                edited.Add(ShortHash(change.New.Id));
            return new NamedChange(change.Old?.Id ?? NameOfAdded(change, seen), change);
        });
        return diff.Alignment is null && Table.HasUniqueKey ? changes : changes.OrderBy(change => change.Name, KeyComparer.Instance);
    }

    private static int ShortHash(byte[] id) => (int)System.IO.Hashing.XxHash3.HashToUInt64(id);

    private bool CompareOrders()
    {
        if (diff.Alignment is not null)
            return diff.Alignment.HasMoves;
        IdCursor old = new(diff.Before), now = new(Table);
        var (added, deleted) = (Added.GetAlternateLookup<ReadOnlySpan<byte>>(), Deleted.GetAlternateLookup<ReadOnlySpan<byte>>());
        while (!old.AtEnd && !now.AtEnd)
        {
            if (old.SkipSegmentSharedWith(now))
                continue;
            bool isSame = old.Id.SequenceEqual(now.Id), isDeleted = !isSame && deleted.Contains(old.Id);
            bool isAdded = !isSame && added.Contains(now.Id);
            if (!isSame && !isDeleted && !isAdded)
                return true;
            if (isSame || isDeleted)
                old.Next();
            if (isSame || isAdded)
                now.Next();
        }
        return false;
    }

    // Without a unique key, two sides have added the same row only if they added the same cells, and for a keyless table in one place.
    private byte[] NameOfAdded(RowChange change, Dictionary<byte[], int> seen)
    {
        Row row = change.New!;
        if (arrival == Arrival.Appended)
            return [.. row.Id, 0xFE];
        byte[] key = Table.Schema.EncodedKey(row.Id);
        if (Table.Schema.HasKey && key.Length == row.Id.Length)
            return key;
        ByteWriter cells = new(), name = new();
        cells.Varint(Table.Schema.HasKey ? 0 : Math.Max(change.OldPosition, 0));
        IEnumerable<(string Name, Cell Cell)> named = row.Cells.Select((cell, column) =>
            (diff.Before.Schema.Columns.ElementAtOrDefault(diff.Columns.OldOf(column)) ?? Table.Schema.Columns[column], cell));
        foreach ((string column, Cell cell) in named.Where(each => !each.Cell.IsBlank).OrderBy(each => each.Name, StringComparer.Ordinal))
        {
            cells.Text(column);
            cells.Bytes(cell.Bytes);
        }
        name.Raw([.. key, 0xFF]);
        RowIds.WriteFullHash(cells.Written, name);
        byte[] stem = name.ToArray();
        RowIds.WriteRank(seen[stem] = seen.GetValueOrDefault(stem) + 1, name);
        return name.ToArray();
    }

    private sealed class IdCursor(Table table)
    {
        private ReadOnlyMemory<byte>? stored;
        private Segment? loaded;
        private int segment, row;

        public bool AtEnd => segment == table.Segments.Count;

        public ReadOnlySpan<byte> Id => (loaded ??= Segment.Decode(Stored, Info.RowCount, Info.Length)).Id(row);

        private ReadOnlySpan<byte> Stored => (stored ??= Blob.Read(table.Bench.Objects, Info.Id)).Span;

        private SegmentInfo Info => table.Segments[segment];

        public void Next()
        {
            if (++row == Info.RowCount)
                NextSegment();
        }

        /// <summary>Moves both on if they are at the start of segments that have the same ids, whatever their cells.</summary>
        public bool SkipSegmentSharedWith(IdCursor other)
        {
            if (row > 0 || other.row > 0 || Info.RowCount != other.Info.RowCount || (Info.Id != other.Info.Id
                && !Segment.EncodedIds(Stored, Info).SequenceEqual(Segment.EncodedIds(other.Stored, other.Info))))
                return false;
            NextSegment();
            other.NextSegment();
            return true;
        }

        private void NextSegment() => (segment, row, stored, loaded) = (segment + 1, 0, null, null);
    }
}
