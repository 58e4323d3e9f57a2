using Siri.Tables;
using Siri.Tables.Diffing;

namespace Siri.Versioning.History;

internal enum FileStatus
{
    Added,
    Removed,
    Modified,
    Renamed,
}

/// <summary>A file that differs between two trees. An added file has no old entry, and a removed one no new entry.</summary>
internal sealed record FileChange(string OldPath, string Path, TreeEntry? Old, TreeEntry? New)
{
    public FileStatus Status =>
        Old is null ? FileStatus.Added : New is null ? FileStatus.Removed : OldPath == Path ? FileStatus.Modified : FileStatus.Renamed;
}

/// <summary>
/// Compares trees. As in Git, a rename is not recorded but found: a removed and an added file with much the same content.
/// </summary>
internal static class TreeDiff
{
    private const int MostPairsCompared = 400;
    private const int LargestTextCompared = 1 << 20;

    // A few ids that a large table also has do not make a small file its successor.
    private const double LeastSizeRatio = 0.1;

    public static List<FileChange> Between(Workbench bench, Tree before, Tree after)
    {
        List<FileChange> changes =
            before.PathsDifferingFrom(after).ConvertAll(path => new FileChange(path, path, before[path], after[path]));
        List<FileChange> removed = changes.FindAll(change => change.New is null), added = changes.FindAll(change => change.Old is null);
        if (removed.Count == 0 || added.Count == 0)
            return changes;

        var paired = new HashSet<FileChange>();
        void Pair(FileChange from, FileChange to)
        {
            if (!paired.Contains(from) && paired.Add(to) && paired.Add(from))
                changes.Add(new FileChange(from.Path, to.Path, from.Old, to.New));
        }

        static bool SameName(FileChange from, FileChange to) => Path.GetFileName(from.Path) == Path.GetFileName(to.Path);
        ILookup<Store.Hash, FileChange> byId = removed.ToLookup(change => change.Old!.Id);
        foreach (FileChange to in added)
        {
            foreach (FileChange from in byId[to.New!.Id].OrderByDescending(from => SameName(from, to)))
                Pair(from, to);
        }
        removed.RemoveAll(paired.Contains);
        added.RemoveAll(paired.Contains);
        bool comparesAll = (long)removed.Count * added.Count <= MostPairsCompared;
        var similar = from old in removed
                      from now in added
                      where comparesAll || SameName(old, now)
                      let gone = FileVersion.Load(bench, old.Old!.Id)
                      let come = FileVersion.Load(bench, now.New!.Id)
                      let sizeRatio = Math.Min(gone.Length, come.Length) / (double)Math.Max(1, Math.Max(gone.Length, come.Length))
                      where sizeRatio >= LeastSizeRatio
                      let likeness = Likeness(gone, come)
                      where likeness >= 0.5
                      orderby likeness * sizeRatio descending
                      select (old, now);
        foreach ((FileChange from, FileChange to) in similar.ToList())
            Pair(from, to);
        return [.. changes.Except(paired).OrderBy(change => change.Path, StringComparer.Ordinal)];
    }

    // From 0 to 1: the share of the smaller file that the larger one has too, judged by a sample.
    private static double Likeness(FileVersion before, FileVersion after)
    {
        if (before is Table old && after is Table now)
        {
            (List<(Tables.Rows.Row Old, Tables.Rows.Row New)> pairs, long looked) = RowSample.Of(old, now);
            double shared = pairs.Count(pair => RowSample.ShareMostCells(pair.Old, pair.New));
            return old.Schema.Columns.Intersect(now.Schema.Columns).Any() ? shared / Math.Max(1, looked) : 0;
        }
        if (before is not PlainFile || after is not PlainFile || Math.Max(before.Length, after.Length) > LargestTextCompared
            || Lines.TextOf(before) is not byte[] oldText || Lines.TextOf(after) is not byte[] newText)
        {
            return 0;
        }
        List<byte[]> oldLines = Lines.Of(oldText), newLines = Lines.Of(newText);
        int kept = oldLines.Count - Lines.Differences(oldLines, newLines).Sum(hunk => hunk.To - hunk.From);
        return kept / (double)Math.Max(1, Math.Max(oldLines.Count, newLines.Count));
    }
}
