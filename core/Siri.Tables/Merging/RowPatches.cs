using Siri.Indexes.Entries;
using Siri.Store.Objects;
using Siri.Store.Scratch;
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

    /// <summary>
    /// Where keys are unique: those of the rows that the patches take out of the leading side, and of the rows that they put in.
    /// </summary>
    public KeyFilter TouchedKeys()
    {
        var keys = new List<byte[]>();
        var rowKeys = new RowKeys(merged);
        var key = new ByteWriter();
        foreach (Extent extent in Replaced.Values.OfType<Extent>().Concat(Inserted.Values))
        {
            key.Clear();
            rowKeys.WriteKey(Value(extent).Span, key);
            keys.Add(key.ToArray());
        }
        return new KeyFilter(Replaced.Keys, keys);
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
