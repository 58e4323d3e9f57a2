using Siri.Store;
using Siri.Tables.Text;
using Siri.Versioning.History;
using Siri.Versioning.Working;

namespace Siri.Versioning.Merging;

/// <summary>Which working files belong to the open merge, wherever they have been moved to since it began.</summary>
internal static class MergeFiles
{
    /// <summary>The merge, with the moves that it was not told of: a file that went, and one much like it that was added.</summary>
    public static OpenMerge WithFoundMoves(Repository repository, OpenMerge merge)
    {
        Tree gone = Tree.Empty.Taking(Gone(repository, merge), merge.Result);
        IEnumerable<string> added = repository.Tracked.Paths.Except(merge.Result.Paths).Except(merge.Since.Moves.Values);
        Rearrangement since = merge.Since;
        foreach (FileChange change in TreeDiff.Between(repository.Bench, gone, Tree.Empty.Taking(added, repository.Tracked)))
        {
            if (change.Status == FileStatus.Renamed)
                since = since.Moving(since.PlaceOf(change.OldPath), change.Path);
        }
        return merge with { Since = since };
    }

    public static List<string> ToCommit(Repository repository, OpenMerge merge)
    {
        HashSet<string> paths = [.. merge.Touched, .. WithFoundMoves(repository, merge).Since.Named];

        // A file may have been moved before the merge began, and again since. Half of a rename would copy it or lose it.
        foreach (FileChange change in TreeDiff.Between(repository.Bench, merge.Result, repository.Tracked))
        {
            if (paths.Contains(change.OldPath) || paths.Contains(change.Path))
                paths.UnionWith([change.OldPath, change.Path]);
        }
        return [.. paths.Order(StringComparer.Ordinal)];
    }

    /// <summary>The files that the merge wrote, and both ends of a move from or onto one. What was done to others is kept.</summary>
    public static List<string> ToPutBack(Repository repository, OpenMerge merge)
    {
        HashSet<string> written = [.. merge.Touched.Where(path => merge.Trees.Ours[path] is not null || merge.Result[path] is not null)];
        IEnumerable<string> moved = WithFoundMoves(repository, merge).Since.Moves
            .Where(move => written.Contains(move.Key) || written.Contains(move.Value))
            .SelectMany(move => (string[])[move.Key, move.Value]);
        return [.. written.Union(moved)];
    }

    /// <summary>A file that was renamed behind dset's back would be committed as deleted, with all that was merged into it.</summary>
    public static void RefuseUntrackedMove(Repository repository, OpenMerge merge)
    {
        foreach (string path in Gone(repository, WithFoundMoves(repository, merge)).Select(merge.Since.PlaceOf))
        {
            if (repository.Tracked[path] is not TreeEntry entry)
                continue;
            IEnumerable<string> untracked = new UntrackedFiles(repository.Paths, repository.Tracked).In("", summarise: false);
            if (untracked.FirstOrDefault(other => repository.Working.Is(other, entry)) is not string found)
                continue;
            (string from, string to) = (repository.Paths.ToUser(path), repository.Paths.ToUser(found));
            throw SiriException.Refused($"{from} has been moved to {to}, which is not tracked, so the {merge.Command} would delete it",
                $"record the move (dset mv {Shell.Quote(from)} {Shell.Quote(to)}), or delete it (dset rm {Shell.Quote(from)})");
        }
    }

    private static IEnumerable<string> Gone(Repository repository, OpenMerge merge)
    {
        bool IsGone(string place) =>
            repository.Tracked[place] is null || (repository.Working.IsMissing(place) && !repository.Working.IsLeftOut(place));
        return merge.Touched.Where(path => merge.Result[path] is not null && IsGone(merge.Since.PlaceOf(path)));
    }
}
