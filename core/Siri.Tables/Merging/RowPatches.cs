using Siri.Indexes.Entries;
using Siri.Store.Objects;
using Siri.Store.Scratch;
using Siri.Tables.Reading;
using Siri.Tables.Rows;

namespace Siri.Tables.Merging;

/// <summary>What must change in the leading side's file to make it the merged one. The rows' values rest in scratch space.</summary>
internal sealed class RowPatches(Schema merged, ScratchSpace scratch) : IDisposable
{
    private readonly ScratchFile values = new(scratch);
    private readonly ByteWriter buffer = new();

    /// <summary>By id in the leading side: the row's new value, or null to delete it.</summary>
    public Dictionary<byte[], Extent?> Replaced { get; } = new(KeyComparer.Instance);

    /// <summary>By id in the other side: rows that the leading side lacks.</summary>
    public Dictionary<byte[], Extent> Inserted { get; } = new(KeyComparer.Instance);

    /// <summary>Rows that both sides added, from the other side's id to the leading side's.</summary>
    public Dictionary<byte[], byte[]> Shared { get; } = new(KeyComparer.Instance);

    /// <summary>The ids, in the other side, of rows that come out just as that side has them, and so can keep its text.</summary>
    public HashSet<byte[]> AsInOther { get; } = new(KeyComparer.Instance);

    /// <summary>For each inserted row, its encoded key in the merged table.</summary>
    public Dictionary<byte[], byte[]> InsertedKeys { get; } = new(KeyComparer.Instance);

    public Extent Keep(Cell[] cells)
    {
        buffer.Clear();
        merged.Join(cells, buffer);
        return values.Add(buffer.Written);
    }

    /// <summary>Valid until the next call.</summary>
    public ReadOnlyMemory<byte> Value(Extent extent)
    {
        buffer.Clear();
        values.ReadExactly(extent.Offset, buffer.Append(extent.Length));
        return buffer.WrittenMemory;
    }

    /// <summary>What the patches do to the leading side's keys, where those are unique.</summary>
    public KnownEdits ToEdits()
    {
        var rowKeys = new RowKeys(merged);
        var key = new ByteWriter();
        byte[] KeyOf(Extent value)
        {
            key.Clear();
            rowKeys.WriteKey(Value(value).Span, key);
            return key.ToArray();
        }

        var put = new KeySet(Replaced.Values.OfType<Extent>().Concat(Inserted.Values).Select(KeyOf));

        // A row with an empty key may have lost its last cell, and so be no row at all when it is read.
        return new KnownEdits(put, [.. Replaced.Keys.Where(id => !put.Contains(id) || !id.AsSpan().ContainsAnyExcept((byte)0))]);
    }

    public bool AnyCellContains(ReadOnlySpan<byte> bytes)
    {
        foreach (Extent extent in Replaced.Values.OfType<Extent>().Concat(Inserted.Values))
        {
            if (Value(extent).Span.ContainsAny(bytes))
                return true;
        }
        return false;
    }

    public void Dispose() => values.Dispose();
}
