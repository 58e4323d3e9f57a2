using Siri.Indexes.Entries;
using Siri.Store;
using Siri.Tables.Layout;

namespace Siri.Tables.Merging;

/// <summary>Decides where the other side's new rows go in the leading side's order.</summary>
internal sealed class Placement(MergeSide lead, MergeSide other, RowPatches patches)
{
    /// <summary>Stands for the place before the first row. No row has an empty id.</summary>
    public static readonly byte[] Start = [];

    private readonly Dictionary<byte[], List<byte[]>> after = new(KeyComparer.Instance);

    /// <summary>For each id of the leading side, or <see cref="Start"/>, the ids of the other side's rows that follow it.</summary>
    public Dictionary<byte[], List<byte[]>> Decide()
    {
        if (patches.Inserted.Count == 0)
            return after;
        Comparison<byte[]>? leadOrder = other.Arrival == Arrival.Appended ? null : KeyOrders.Of(lead.Table);
        if (leadOrder is not null && (KeyOrders.Of(lead.Table, other.Table) ?? (lead.IsReordered ? leadOrder : null)) is { } order)
            ByKey(order);
        else if (other.Arrival == Arrival.InPlace)
            ByNeighbour();
        else
            Add(LastInLead(), other.Table.IdsInFileOrder().Where(patches.Inserted.ContainsKey));
        return after;
    }

    // The runs of wanted rows in a table's segments that the base lacks, each with the ids before it, nearest first.
    private static IEnumerable<(List<byte[]> Run, IEnumerable<byte[]> Before, bool EndsFile)> Runs(MergeSide side,
        Func<ReadOnlySpan<byte>, bool> isWanted)
    {
        Table table = side.Table;
        HashSet<Hash> inBase = side.Diff.Alignment is null ? [.. side.Diff.Before.Segments.Select(segment => segment.Id)] : [];
        (int Number, Segment Rows)? loaded = null;
        Segment Load(int number) =>
            (loaded = loaded?.Number == number ? loaded : (number, Segment.Load(table.Bench.Objects, table.Segments[number]))).Value.Rows;
        IEnumerable<byte[]> Before(int number, int row)
        {
            for (; number >= 0; row = --number < 0 ? 0 : table.Segments[number].RowCount)
            {
                while (row > 0)
                    yield return Load(number).Id(--row).ToArray();
            }
        }

        List<byte[]> run = [];
        (int Number, int Row) start = default;
        for (int number = 0; number < table.Segments.Count; number++)
        {
            Segment? segment = inBase.Contains(table.Segments[number].Id) ? null : Load(number);
            for (int row = 0; row < (segment?.Count ?? 1); row++)
            {
                if (segment is not null && isWanted(segment.Id(row)))
                {
                    start = run.Count == 0 ? (number, row) : start;
                    run.Add(segment.Id(row).ToArray());
                }
                else if (run.Count > 0)
                {
                    yield return (run, Before(start.Number, start.Row), false);
                    run = [];
                }
            }
        }
        if (run.Count > 0)
            yield return (run, Before(start.Number, start.Row), true);
    }

    private IEnumerable<(List<byte[]> Run, IEnumerable<byte[]> Before, bool EndsFile)> InsertedRuns() =>
        Runs(other, patches.Inserted.GetAlternateLookup<ReadOnlySpan<byte>>().ContainsKey);

    private void ByKey(Comparison<byte[]> order)
    {
        var waiting = new Queue<byte[]>(InsertedRuns().SelectMany(each => each.Run)
            .OrderBy(id => patches.InsertedKeys[id], Comparer<byte[]>.Create(order)));
        byte[] last = Start;
        foreach (byte[] id in lead.Table.IdsInFileOrder().TakeWhile(_ => waiting.Count > 0))
        {
            while (waiting.TryPeek(out byte[]? next) && order(patches.InsertedKeys[next], lead.Table.Schema.EncodedKey(id)) < 0)
                Add(last, [waiting.Dequeue()]);
            last = id;
        }
        Add(last, waiting);
    }

    // A new row follows the nearest row before it that the leading side has too, and our new rows at that place come first.
    private void ByNeighbour()
    {
        var endOfOurRun = new Dictionary<byte[], byte[]>(KeyComparer.Instance);
        var added = lead.Added.GetAlternateLookup<ReadOnlySpan<byte>>();
        foreach (var (run, before, _) in lead.IsOurs && lead.Added.Count > 0 ? Runs(lead, added.Contains) : [])
        {
            foreach (byte[] id in run.Append(before.FirstOrDefault() ?? Start))
                endOfOurRun[id] = run[^1];
        }
        byte[]? lastAnchor = null;
        foreach (var (run, before, endsFile) in InsertedRuns())
        {
            // Rows that were appended stay at the end, wherever the row that was last has been sorted to.
            byte[] anchor = endsFile && lead.IsReordered
                ? LastInLead()
                : before.Select(id => patches.Inserted.ContainsKey(id) ? lastAnchor : InLead(id))
                    .FirstOrDefault(id => id is not null) ?? Start;
            Add(lastAnchor = endOfOurRun.GetValueOrDefault(anchor, anchor), run);
        }
    }

    private byte[] LastInLead() => lead.Table.IdsInFileOrder(lead.Table.Rows.Count - 1).FirstOrDefault(Start);

    private byte[]? InLead(byte[] id) => other.Added.Contains(id) ? patches.Shared.GetValueOrDefault(id)
        : other.BaseId(id) is var baseId && lead.Deleted.Contains(baseId) ? null : lead.OwnId(baseId);

    private void Add(byte[] anchor, IEnumerable<byte[]> ids) =>
        (after.TryGetValue(anchor, out List<byte[]>? list) ? list : after[anchor] = []).AddRange(ids);
}
