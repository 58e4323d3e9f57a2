using Siri.Indexes.Entries;
using Siri.Tables;
using Siri.Tables.Diffing;
using Siri.Tables.Rows;

namespace Siri.Versioning.Tracing;

/// <summary>What one commit did to a row.</summary>
/// <param name="Commit">The commit.</param>
/// <param name="Path">What the file was called in it.</param>
/// <param name="Op">"added", "removed" or "modified".</param>
/// <param name="Cells">The cells that changed: all of them if the row came or went.</param>
internal sealed record RowEvent(Commit Commit, string Path, string Op, IReadOnlyList<CellChange> Cells);

/// <summary>Follows a row back through history. A commit that left the table alone costs one small read.</summary>
internal static class RowHistory
{
    /// <summary>Newest first. As in Git, a merge that took the row from one side is passed over, along with the other side.</summary>
    /// <param name="repository">The repository.</param>
    /// <param name="start">The commit to go back from.</param>
    /// <param name="path">The table in it.</param>
    /// <param name="key">The row's id, or its encoded key. The row need not exist any more.</param>
    /// <param name="column">The one column to watch, under whatever names it has had; null for all.</param>
    public static IEnumerable<RowEvent> Of(Repository repository, Commit start, string path, byte[] key, string? column = null)
    {
        var waiting = new PriorityQueue<(Commit Commit, string Path, Table Table, byte[] Id, string? Column), long>();
        var seen = new HashSet<(Store.Hash, string)>();
        void Follow(Commit commit, string name, Table table, byte[] id, string? watched)
        {
            if (seen.Add((commit.Id, Convert.ToHexString(id))))
                waiting.Enqueue((commit, name, table, id, watched), -commit.Order);
        }

        // Rows that share the key come one after another at each commit, and share its steps.
        var steps = new Dictionary<(Store.Hash, Store.Hash, string), VersionStep?>();
        long orderOfSteps = 0;
        VersionStep? StepBack(Commit commit, Commit parent, string name, Table table)
        {
            if (orderOfSteps != commit.Order)
                steps.Clear();
            orderOfSteps = commit.Order;
            if (!steps.TryGetValue((commit.Id, parent.Id, name), out VersionStep? step))
                steps[(commit.Id, parent.Id, name)] = step = VersionStep.Back(repository, commit, parent, name, table);
            return step;
        }

        var first = (Table)repository.Load(repository.TreeOf(start)[path]!);
        foreach (byte[] id in first.Find(key).Select(row => row.Id).DefaultIfEmpty(key))
            Follow(start, path, first, id, column);
        while (waiting.TryDequeue(out var at, out _))
        {
            var earlier = at.Commit.Parents.Select(repository.Load)
                .Select(parent => (Parent: parent, Step: StepBack(at.Commit, parent, at.Path, at.Table)))
                .Where(each => each.Step is not null)
                .Select(each => (each.Parent, Step: each.Step!, Past: Compare(each.Step!, at.Id))).ToList();
            int same = earlier.FindIndex(each => each.Past.Op is null);
            (string? op, IReadOnlyList<CellChange> cells, _) = same >= 0 ? earlier[same].Past
                : earlier.Count > 0 ? earlier[0].Past : Whole(at.Table, at.Table.Find(at.Id).FirstOrDefault(), added: true, at.Id);

            // A merge that only put two sides' cells together has changed none itself.
            cells = [.. cells.Where(cell => (at.Column ?? cell.Column) == cell.Column
                && earlier.Skip(1).All(other => other.Past.Cells.Any(each => each.Column == cell.Column)))];
            if (op is not null && (cells.Count > 0 || (at.Column is null && op != "modified")))
                yield return new RowEvent(at.Commit, at.Path, op, cells);
            foreach (var (parent, step, past) in same >= 0 ? [earlier[same]] : earlier)
            {
                string? watched = at.Column is null || step.IsUnchanged
                    ? at.Column
                    : step.Before.Schema.Columns.ElementAtOrDefault(step.Diff.Columns.OldOf(at.Table.Schema.IndexOf(at.Column)));
                if (past.OldId is not null && (at.Column is null || watched is not null))
                    Follow(parent, step.OldPath, step.Before, past.OldId, watched);
            }
        }
    }

    private static (string? Op, IReadOnlyList<CellChange> Cells, byte[]? OldId) Compare(VersionStep step, byte[] id)
    {
        if (step.IsUnchanged)
            return (null, [], id);
        if (step.After.Find(id).FirstOrDefault() is not Row row)
        {
            if (step.Before.Find(id).FirstOrDefault() is not Row gone)
                return (null, [], id);
            return step.Successor(gone.Id) is RowStep rekeyed ? Modified(step, rekeyed) : Whole(step.Before, gone, added: false, gone.Id);
        }
        RowStep found =
            step.Rows(new HashSet<byte[]>([row.Id], KeyComparer.Instance)).FirstOrDefault() ?? new RowStep(row.Id, row.Id, null);
        if (found.OldId is not null)
            return Modified(step, found);

        // The key may have had an earlier life, unless it has just been taken from another row.
        bool wasFree = step.After.HasUniqueKey && step.Before.HasUniqueKey && step.Before.Find(id).Count == 0;
        return Whole(step.After, row, added: true, wasFree ? id : null);
    }

    private static (string? Op, IReadOnlyList<CellChange> Cells, byte[]? OldId) Modified(VersionStep step, RowStep row)
    {
        List<CellChange> cells = row.Change is null ? [] : [.. step.Diff.Cells(row.Change)];
        return (cells.Count == 0 ? null : "modified", cells, row.OldId);
    }

    private static (string? Op, IReadOnlyList<CellChange> Cells, byte[]? OldId) Whole(Table table, Row? row, bool added, byte[]? oldId) =>
        row is null ? (null, [], oldId) : (added ? "added" : "removed",
        [.. row.Cells.Index().Where(cell => !cell.Item.IsAbsent)
            .Select(cell =>
                new CellChange(table.Schema.Columns[cell.Index], [], added ? default : cell.Item, added ? cell.Item : default))], oldId);
}
