using Siri.Tables.Matching;
using Siri.Tables.Merging.Combining;

namespace Siri.Tables.Merging.Auditing;

/// <summary>Checks that no column has gone, unasked, with something in it that a side wrote.</summary>
internal static class ColumnAudit
{
    public static void Check(Outcome outcome)
    {
        foreach (Changes side in (Changes[])[outcome.Lead, outcome.Follower])
        {
            HashSet<int> kept = [.. outcome.Columns.Columns.Select(column => column.Source[side.Side])];
            foreach (int column in Enumerable.Range(0, side.Table.Schema.Columns.Count).Where(column => !kept.Contains(column)))
            {
                MergedColumn? dropped = outcome.Columns.Dropped.FirstOrDefault(each => each.Source[side.Side] == column);
                if (dropped is null || (!dropped.WasDisputed && HasEdits(side.Matching, new ColumnPair(dropped.Source.Base, column))))
                    throw new AuditFailedException($"what was written in the column {side.Table.Schema.Columns[column]} would be lost");
            }
        }
    }

    private static bool HasEdits(RowMatching side, ColumnPair column)
    {
        bool IsEdited(RowPair pair)
        {
            (Rows.Cell old, Rows.Cell now) = (side.Rows.Old[pair.Old][column.Old], side.Rows.New[pair.New][column.New]);
            bool isRespelledKey = side.Rows.Versions.IsKey(column) && side.RespelledKeys.Contains(pair.Old);
            return !isRespelledKey && !side.Rows.Versions.AreSame(old, now);
        }

        return !side.Renumbered.ContainsKey(column) && side.Pairing.Pairs.Any(IsEdited);
    }
}
