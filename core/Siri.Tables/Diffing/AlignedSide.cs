using System.IO.Hashing;
using System.Runtime.InteropServices;
using Siri.Indexes.Entries;
using Siri.Store.Objects;
using Siri.Store.Scratch;
using Siri.Tables.Rows;

namespace Siri.Tables.Diffing;

/// <summary>One version in a <see cref="RowAlignment"/>, as a list of items: a row, or a stretch that the other version has too.</summary>
internal sealed class AlignedSide(Table table, int[] sharedColumns)
{
    private readonly Dictionary<byte[], Row> changed = new(KeyComparer.Instance);

    public Table Table => table;

    /// <summary>Null for a shared stretch.</summary>
    public List<byte[]?> Ids { get; } = [];

    /// <summary>Equal for items with equal content.</summary>
    public List<long> Tokens { get; } = [];

    /// <summary>The row at which each item starts, and then the count of rows.</summary>
    public List<long> Positions { get; } = [0];

    /// <summary>Notes the rows that differ, and lists the items of both versions.</summary>
    public static void List(AlignedSide old, AlignedSide now, TableDiff diff)
    {
        foreach ((int count, RowChange change) in diff.ById().Index())
        {
            if (count % 4096 == 0)
                diff.After.Bench.Progress?.Invoke("Lining rows up", count, 0);
            old.Note(change.Old);
            now.Note(change.New);
        }

        // Where equal rows need not have equal ids, every row has been noted, and is known by its cells.
        if (diff.SkipsEqualRows)
            SharedStretches.List(old, now, StandsAlone(old.changed.Keys.Concat(now.changed.Keys), diff.After.Schema.Key.Count));
        else
            Workers.Both(old.ListByCells, now.ListByCells);
    }

    public void AddRow(byte[] id) => Add(id, TokenOfId(id), 1);

    public void AddShared(long token, int rows) => Add(null, token, rows);

    public bool IsChanged(byte[] id) => changed.ContainsKey(id);

    public Row Row(int item) => changed.GetValueOrDefault(Ids[item]!) ?? table.RowWithId(Ids[item]!);

    public List<LooseRow> Loose(Func<int, bool> isLoose, long[] gaps) =>
    [
        .. Enumerable.Range(0, Ids.Count).Where(item => Ids[item] is not null && isLoose(item)).Select(item => (Item: item, Row: Row(item)))
            .Select(each => new LooseRow(each.Item, each.Row, table.Schema.EncodedKey(each.Row.Id), CellHashes(each.Row), gaps[each.Item])),
    ];

    // Ranks follow the order of the file, so the id of a row that has copies may be another copy's in the other version.
    private static Func<ReadOnlySpan<byte>, bool> StandsAlone(IEnumerable<byte[]> changedIds, int keyParts)
    {
        var stems = new KeySet(
            changedIds.Select(id => RowIds.LengthWithoutRank(id, keyParts) is int length && length < id.Length ? id[..length] : id));
        return id => RowIds.LengthWithoutRank(id, keyParts) < id.Length || stems.Contains(id);
    }

    private void Note(Row? row)
    {
        if (row is not null)
            changed[row.Id] = row;
    }

    private void ListByCells()
    {
        foreach (byte[] id in table.IdsInFileOrder())
            Add(id, TokenOfCells(changed.GetValueOrDefault(id) ?? table.RowWithId(id)), 1);
    }

    private void Add(byte[]? id, long token, int rows)
    {
        Ids.Add(id);
        Tokens.Add(token);
        Positions.Add(Positions[^1] + rows);
    }

    private long[] CellHashes(Row row) => Array.ConvertAll(sharedColumns, column => RowSample.HashOf(row[column]));

    private long TokenOfCells(Row row) => (long)XxHash3.HashToUInt64(MemoryMarshal.AsBytes(CellHashes(row).AsSpan()));

    // An id less its rank. A changed row that is alone with its key gets the hash that it would have among others.
    private long TokenOfId(byte[] id)
    {
        int keyLength = KeyCodec.LengthOf(id, table.Schema.Key.Count);
        if (id.Length > keyLength || !changed.TryGetValue(id, out Row? row))
            return (long)XxHash3.HashToUInt64(id.AsSpan(0, RowIds.LengthWithoutRank(id, table.Schema.Key.Count)));
        ByteWriter value = new(), hashed = new();
        table.Schema.Join(row.Cells, value);
        hashed.Raw(id);
        RowIds.WriteFullHash(value.Written, hashed);
        return (long)XxHash3.HashToUInt64(hashed.Written[..(keyLength + RowIds.HashSize)]);
    }
}
