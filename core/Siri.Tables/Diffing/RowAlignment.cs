using System.Runtime.InteropServices;
using Siri.Indexes.Entries;

namespace Siri.Tables.Diffing;

/// <summary>
/// Says which row is which where keys do not: by content and position. Equal rows are lined up first, then equal rows that moved,
/// and then removed rows are paired with similar added ones. Stretches that both versions share count as one item.
/// </summary>
internal sealed class RowAlignment
{
    private readonly AlignedSide old, now;
    private readonly Dictionary<byte[], byte[]> oldIds = new(KeyComparer.Instance), newIds = new(KeyComparer.Instance);

    public RowAlignment(TableDiff diff)
    {
        int[] shared = [.. Enumerable.Range(0, diff.After.Schema.Columns.Count).Where(column => diff.Columns.OldOf(column) >= 0)];
        (old, now) = (new AlignedSide(diff.Before, [.. shared.Select(diff.Columns.OldOf)]), new AlignedSide(diff.After, shared));
        AlignedSide.List(old, now, diff);

        int[] inOrder = SequenceAligner.Align(CollectionsMarshal.AsSpan(old.Tokens), CollectionsMarshal.AsSpan(now.Tokens));
        int[] matches = [.. inOrder];
        MatchMoved(matches);
        (long[] oldGaps, long[] newGaps) = Gaps(inOrder);
        bool[] isTaken = Matched(matches);
        List<LooseRow> removed = old.Loose(item => !isTaken[item], oldGaps), added = now.Loose(item => matches[item] < 0, newGaps);
        foreach ((LooseRow from, LooseRow to) in SimilarRows.Pair(removed, added, diff.After.Schema.HasKey))
            (matches[to.Item], isTaken[from.Item]) = (from.Item, true);

        IEnumerable<int> kept = matches.Where(match => match >= 0);
        HasMoves = kept.Zip(kept.Skip(1)).Any(pair => pair.First > pair.Second);
        Changes = [.. Collect(matches, removed.Where(row => !isTaken[row.Item]), newGaps)
            .OrderBy(change => (change.OldPosition, change.New is null || change.Old is not null))];
    }

    /// <summary>In file order. Rows whose cells are the same after all may be among them.</summary>
    public IReadOnlyList<RowChange> Changes { get; }

    /// <summary>Whether rows that are in both versions have changed their order.</summary>
    public bool HasMoves { get; }

    /// <summary>The rows that are in both versions under different ids, from new id to old.</summary>
    public IReadOnlyDictionary<byte[], byte[]> Renumbered => oldIds;

    /// <summary>The id in the old version of a row that is in both.</summary>
    public byte[] OldId(byte[] newId) => oldIds.GetValueOrDefault(newId, newId);

    public byte[] NewId(byte[] oldId) => newIds.GetValueOrDefault(oldId, oldId);

    private bool[] Matched(int[] matches)
    {
        bool[] isMatched = new bool[old.Ids.Count];
        foreach (int match in matches.Where(match => match >= 0))
            isMatched[match] = true;
        return isMatched;
    }

    private void MatchMoved(int[] matches)
    {
        bool[] taken = Matched(matches);
        var free = Enumerable.Range(0, old.Ids.Count).Where(item => !taken[item]).GroupBy(item => old.Tokens[item])
            .ToDictionary(group => group.Key, group => new Queue<int>(group));
        for (int item = 0; item < matches.Length; item++)
        {
            if (matches[item] < 0 && free.TryGetValue(now.Tokens[item], out Queue<int>? queue) && queue.TryDequeue(out int match))
                matches[item] = match;
        }
    }

    // An item's gap is the old position just after the last item before it that stayed in place.
    private (long[] Old, long[] New) Gaps(int[] inOrder)
    {
        long[] oldGaps = new long[old.Ids.Count], newGaps = new long[inOrder.Length];
        bool[] stayed = Matched(inOrder);
        long gap = 0;
        for (int item = 0; item < oldGaps.Length; item++)
            oldGaps[item] = gap = stayed[item] ? old.Positions[item + 1] : gap;
        gap = 0;
        for (int item = 0; item < newGaps.Length; item++)
            newGaps[item] = gap = inOrder[item] >= 0 ? oldGaps[inOrder[item]] : gap;
        return (oldGaps, newGaps);
    }

    private IEnumerable<RowChange> Collect(int[] matches, IEnumerable<LooseRow> removed, long[] newGaps)
    {
        foreach (LooseRow row in removed)
            yield return new RowChange(row.Row, null) { OldPosition = old.Positions[row.Item] };
        for (int item = 0; item < matches.Length; item++)
        {
            if (now.Ids[item] is not byte[] id)
                continue;
            if (matches[item] < 0)
            {
                yield return new RowChange(null, now.Row(item)) { OldPosition = newGaps[item], NewPosition = now.Positions[item] };
                continue;
            }
            byte[] oldId = old.Ids[matches[item]]!;
            if (!KeyComparer.Instance.Equals(id, oldId))
                (oldIds[id], newIds[oldId]) = (oldId, id);
            if (now.IsChanged(id) || old.IsChanged(oldId) || now.Tokens[item] != old.Tokens[matches[item]])
                yield return new RowChange(old.Row(matches[item]), now.Row(item))
                { OldPosition = old.Positions[matches[item]], NewPosition = now.Positions[item] };
        }
    }
}
