using Siri.Indexes.Entries;
using Siri.Tables.Rows;

namespace Siri.Tables.Diffing;

/// <summary>A row that has no equal in the other version.</summary>
/// <param name="Item">Its number in its version's list.</param>
/// <param name="Row">The row.</param>
/// <param name="Key">Its encoded key; empty in a keyless table.</param>
/// <param name="Cells">The hashes of its cells in the columns that both versions have; zero for a blank one.</param>
/// <param name="Gap">Which stretch between unchanged rows it is in.</param>
internal sealed record LooseRow(int Item, Row Row, byte[] Key, long[] Cells, long Gap);

/// <summary>
/// Pairs removed rows with the added rows that are their edited selves. Each added row is compared with a bounded number of removed
/// ones: those at about its place, and those that share a rare value with it.
/// </summary>
internal static class SimilarRows
{
    private const int Reach = 8;
    private const int RarestValue = 4;

    public static IEnumerable<(LooseRow From, LooseRow To)> Pair(List<LooseRow> removed, List<LooseRow> added, bool hasKey)
    {
        ILookup<byte[], LooseRow> removedByKey = removed.ToLookup(row => row.Key, KeyComparer.Instance);
        foreach (IGrouping<byte[], LooseRow> group in added.GroupBy(row => row.Key, KeyComparer.Instance))
        {
            LooseRow[] from = [.. removedByKey[group.Key]], to = [.. group];
            foreach ((LooseRow, LooseRow) pair in hasKey && from.Length == 1 && to.Length == 1
                ? [(from[0], to[0])]
                : PairGroup(from, to, hasKey))
                yield return pair;
        }
    }

    private static IEnumerable<(LooseRow, LooseRow)> PairGroup(LooseRow[] removed, LooseRow[] added, bool hasKey)
    {
        var byGap = removed.GroupBy(row => row.Gap).ToDictionary(group => group.Key, group => group.ToArray());
        var candidates = new List<(double Likeness, int Distance, LooseRow From, LooseRow To)>(added.Length);
        var unsure = new List<LooseRow>();
        foreach (LooseRow[] gap in added.GroupBy(row => row.Gap).Select(group => group.ToArray()))
        {
            LooseRow[] near = byGap.GetValueOrDefault(gap[0].Gap, []);
            foreach ((int place, LooseRow to) in gap.Index())
            {
                // The usual case: as many rows went as came, and the one in this place differs in a single cell of several.
                if (near.Length == gap.Length && Likeness(near[place], to) is > 0.6 and double alike && Differing(near[place], to) <= 1)
                {
                    candidates.Add((alike, 0, near[place], to));
                    continue;
                }
                for (int other = Math.Max(0, place - Reach); other < Math.Min(near.Length, place + Reach + 1); other++)
                    Consider(near[other], to, Math.Abs(other - place), least: 0.5);
                unsure.Add(to);
            }
        }
        Dictionary<long, List<LooseRow>> byValue = removed.Length <= Reach || unsure.Count == 0 ? [] : RareValues(removed, unsure);
        foreach (LooseRow to in unsure)
        {
            IEnumerable<LooseRow> far =
                removed.Length <= Reach ? removed : Values(to).SelectMany(value => byValue.GetValueOrDefault(value, []));
            foreach (LooseRow from in far.DistinctBy(row => row.Item).Take(4 * Reach))
                Consider(from, to, Reach + 1, least: hasKey ? 0.5 : 0.6);
        }
        HashSet<int> usedFrom = [], usedTo = [];
        foreach (var candidate in candidates.OrderBy(each => (-each.Likeness, each.Distance)))
        {
            if (!usedFrom.Contains(candidate.From.Item) && usedTo.Add(candidate.To.Item) && usedFrom.Add(candidate.From.Item))
                yield return (candidate.From, candidate.To);
        }

        void Consider(LooseRow from, LooseRow to, int distance, double least)
        {
            if (Likeness(from, to) is double alike && alike >= least)
                candidates.Add((alike, distance, from, to));
        }
    }

    private static IEnumerable<long> Values(LooseRow row) =>
        row.Cells.Select((cell, column) => cell == 0 ? 0 : cell + (2L * column)).Where(value => value != 0);

    // For each value of the seekers that few of the rows have, those rows.
    private static Dictionary<long, List<LooseRow>> RareValues(LooseRow[] rows, List<LooseRow> seekers)
    {
        HashSet<long> sought = [.. seekers.SelectMany(Values)];
        var owners = new Dictionary<long, List<LooseRow>>();
        foreach (LooseRow row in rows)
        {
            foreach (long value in Values(row).Where(sought.Contains))
            {
                List<LooseRow> list = owners.TryGetValue(value, out List<LooseRow>? known) ? known : owners[value] = new List<LooseRow>(1);
                if (list.Count <= RarestValue)
                    list.Add(row);
            }
        }
        foreach (List<LooseRow> common in owners.Values.Where(list => list.Count > RarestValue))
            common.Clear();
        return owners;
    }

    private static int Differing(LooseRow from, LooseRow to) => from.Cells.Zip(to.Cells).Count(cells => cells.First != cells.Second);

    // The share of equal cells, where a cell that was filled in or emptied counts half against, and two blank ones not at all.
    private static double Likeness(LooseRow from, LooseRow to)
    {
        double equal = 0, compared = 0;
        for (int column = 0; column < from.Cells.Length; column++)
        {
            compared += (from.Cells[column] == 0 ? 0 : 0.5) + (to.Cells[column] == 0 ? 0 : 0.5);
            equal += from.Cells[column] != 0 && from.Cells[column] == to.Cells[column] ? 1 : 0;
        }
        return compared == 0 ? 0 : equal / compared;
    }
}
