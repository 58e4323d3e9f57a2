using Siri.Store;
using Siri.Store.Files;
using Siri.Tables;
using Siri.Tables.Reading;
using Siri.Tables.Rows;
using Siri.Tables.Text;
using Siri.Versioning.History;
using Siri.Versioning.Merging;
using Siri.Versioning.Working;

namespace Siri.Versioning.Operations;

/// <summary>Starts, stops and moves the tracking of files. None of it makes a commit.</summary>
internal static class Tracking
{
    /// <summary>
    /// Tracks files, or the files in folders, or changes their settings. Returns those that are new or were named outright.
    /// </summary>
    public static List<(string Path, FileVersion Version)> Add(this Repository repository, IReadOnlyList<string> typed,
        TableOptions options)
    {
        options = options.Validated();
        using var transaction = new Transaction(repository, $"add {string.Join(' ', typed)}");
        Tree tracked = repository.Tracked;
        var added = new List<(string Path, FileVersion)>();
        List<(string Path, bool IsNamed)> found = [.. typed.SelectMany(each => Expand(repository, each, options))];
        foreach ((string path, bool isNamed) in found.DistinctBy(each => each.Path))
        {
            if (ReadForTracking(repository, path, isNamed, options) is not TreeEntry entry)
                continue;
            tracked = tracked.Taking(TreePaths.Folders(path), Tree.Empty).With(path, entry);
            added.Add((path, repository.Load(entry)));
        }
        transaction.SetPosition(repository.Head,
            tracked.Taking([.. tracked.Paths.Where(path => tracked.FileAbove(path) is not null)], Tree.Empty));
        TellOpenMerge(repository, transaction, since => since.Naming(added.Select(file => file.Path)));
        transaction.Apply();
        return added;
    }

    public static List<string> Remove(this Repository repository, IReadOnlyList<string> typed, bool keepFiles, Edits edits)
    {
        using var transaction = new Transaction(repository, $"rm {string.Join(' ', typed)}");
        List<string> paths = repository.Select(repository.Tracked.Paths, typed);
        if (!keepFiles)
        {
            Tree committed = repository.TreeOf(repository.Head);
            bool IsInNoCommit(string path) =>
                !repository.Working.IsMissing(path) && !(committed[path] is TreeEntry entry && repository.Working.Is(path, entry));
            if (edits == Edits.Refuse && paths.Find(IsInNoCommit) is string edited)
            {
                string file = Shell.Quote(repository.Paths.ToUser(edited));
                throw SiriException.Refused($"{repository.Paths.ToUser(edited)} has content that is in no commit",
                    $"keep the file (dset rm --cached {file}), or delete it anyway (dset rm --force {file})");
            }
            transaction.Files.Plan(paths, committed, Tree.Empty, edits);
        }
        transaction.SetPosition(repository.Head, repository.Tracked.Taking(paths, Tree.Empty));
        TellOpenMerge(repository, transaction, since => since.Naming(paths));
        transaction.Apply();
        return paths;
    }

    /// <summary>
    /// Renames a file or a folder, edits and settings included. A file that has been moved by hand already is recognised.
    /// </summary>
    public static List<(string From, string To)> Move(this Repository repository, string typedSource, string typedTarget, Edits edits)
    {
        using var transaction = new Transaction(repository, $"mv {typedSource} {typedTarget}");
        Tree tracked = repository.Tracked, before = Tree.Empty, after = Tree.Empty;
        List<string> sources = repository.Select(tracked.Paths, [typedSource]);
        string source = repository.Paths.TryFromUser(typedSource) is string scope && TreePaths.IsWithin(sources[0], scope)
            ? scope
            : sources[0];
        string target = repository.Paths.FromUser(typedTarget);
        if (typedTarget.EndsWith('/')
            || (repository.Working.Stamp(target) is { Type: FileType.Folder } && repository.Working.Stamp(source) is not null))
            target = $"{target}/{Path.GetFileName(source)}".TrimStart('/');
        if (TreePaths.IsWithin(target, source))
            throw SiriException.BadInput($"{typedSource} cannot be moved onto or into itself", "give another name");

        List<(string From, string To)> moves = sources.ConvertAll(path => (path, target + path[source.Length..]));
        foreach ((string from, string to) in moves)
        {
            bool isMovedAlready = repository.Working.IsMissing(from);
            if (isMovedAlready && repository.Working.IsMissing(to))
            {
                throw SiriException.BadInput($"{repository.Paths.ToUser(from)} is missing",
                    $"bring it back first (dset restore {Shell.Quote(repository.Paths.ToUser(from))})");
            }
            if (edits == Edits.Refuse && (tracked[to] is not null || (!isMovedAlready && IsAnotherFile(repository, to, from))))
            {
                throw SiriException.Refused($"{repository.Paths.ToUser(to)} exists already",
                    "give another name, or replace it (dset mv --force)");
            }
            TreeEntry entry = tracked[from]!;
            transaction.Files.Origins[to] = from;
            TreeEntry? content =
                isMovedAlready ? null : repository.Working.Is(from, entry) ? entry : repository.Working.Preserve(from, entry);
            (before, after, tracked) = (before.With(from, content), after.With(to, content), tracked.With(from, null).With(to, entry));
        }
        transaction.Files.Plan([.. before.Paths, .. after.Paths], before, after, edits);
        transaction.SetPosition(repository.Head, tracked);
        TellOpenMerge(repository, transaction, since => moves.Aggregate(since, (all, move) => all.Moving(move.From, move.To)));
        transaction.Apply();
        return moves;
    }

    /// <summary>
    /// The paths among <paramref name="known"/> that were named: outright, by stem, or by a folder. Each name must match.
    /// </summary>
    public static List<string> Select(this Repository repository, IEnumerable<string> known, IEnumerable<string> typed)
    {
        string[] paths = [.. known.Distinct().Order(StringComparer.Ordinal)];
        IEnumerable<string> Matching(string name) =>
            repository.Paths.TryFromUser(name) is string scope
                && paths.Where(path => TreePaths.IsWithin(path, scope)).ToList() is { Count: > 0 } inside ? inside
            : repository.TryFindPath(paths, name) is string path ? [path]
            : throw SiriException.BadInput($"{name} matches no tracked file",
                Path.Exists(Path.Combine(repository.CurrentFolder, name))
                    ? $"track it first (dset add {Shell.Quote(name)})"
                    : Names.Suggest(paths, name, "tracked files"));
        return [.. typed.SelectMany(Matching).Distinct()];
    }

    /// <summary>The settings for a file that is being tracked, or tracked anew.</summary>
    public static TableOptions SettingsFor(this Repository repository, TableOptions given, FileVersion? previous) =>
        given.Over(previous?.Options ?? new TableOptions { Index = repository.Config.DefaultIndex });

    private static void TellOpenMerge(Repository repository, Transaction transaction, Func<Rearrangement, Rearrangement> change)
    {
        if (OpenMerge.Of(repository) is OpenMerge merge)
            transaction.Set(Slots.OpenMerge, (merge with { Since = change(merge.Since) }).Save(repository.Objects));
    }

    private static bool IsAnotherFile(Repository repository, string path, string known) => repository.Working.Stamp(path) is FileStamp stamp
        && !(path.Equals(known, StringComparison.OrdinalIgnoreCase) && stamp == repository.Working.Stamp(known));

    private static IEnumerable<(string Path, bool IsNamed)> Expand(Repository repository, string typed, TableOptions options)
    {
        string path = repository.Paths.FromUser(typed);
        FileStamp? stamp = path.Length == 0 ? FileStamp.Of(repository.Folder, followLinks: true) : repository.Working.Stamp(path);
        if (stamp is null)
        {
            string folder = Path.GetDirectoryName(repository.Paths.OnDisk(path))!;
            string? close = Directory.Exists(folder)
                ? Names.Closest(Directory.EnumerateFileSystemEntries(folder).Select(Path.GetFileName)!, Path.GetFileName(path))
                : null;
            throw SiriException.BadInput($"there is no file {typed}", repository.Tracked[path] is not null
                ? repository.Working.IsSparse ? $"bring it first (dset restore {Shell.Quote(typed)})"
                    : "it is tracked, so the next commit records that it was deleted"
                : close is null ? "check the name, and the folder you are in" : $"did you mean {close}?");
        }
        if (stamp.Value.Type != FileType.Folder)
            return [(path, true)];
        IEnumerable<string> toChange = options == new TableOptions()
            ? []
            : repository.Tracked.Paths.Where(each => TreePaths.IsWithin(each, path) && !repository.Working.IsMissing(each));
        return new UntrackedFiles(repository.Paths, repository.Tracked).In(path, summarise: false)
            .Concat(toChange).Select(each => (each, false));
    }

    // One odd file must not stop a whole folder from being tracked, and a folder's README is not meant by --key.
    private static TreeEntry? ReadForTracking(Repository repository, string path, bool isNamed, TableOptions given)
    {
        string name = repository.Paths.ToUser(path);
        if (!isNamed && repository.Working.Stamp(path) is not { Type: FileType.Regular })
        {
            repository.Bench.Notice($"{name} is skipped, as it is not an ordinary file");
            return null;
        }
        TreeEntry? tracked = repository.Tracked[path];
        FileVersion? previous = tracked is null ? null : repository.Load(tracked);
        given = isNamed || FileReader.IsNamedAsTable(path) ? given : new TableOptions { Raw = given.Raw };
        bool changesReading = given with { Key = null, AllowDuplicateKeys = null, Index = null } != new TableOptions();
        TreeEntry Read(TableOptions options) => repository.Working.Read(path,
            new FileReader(repository.Bench, name, repository.SettingsFor(options, previous), previous)
            {
                DetectsAfresh = changesReading || previous is PlainFile,
            },
            tracked);
        try
        {
            return tracked is not null && given == new TableOptions() ? repository.Working.Snapshot(path, tracked) : Read(given);
        }
        catch (SiriException error) when (error.Kind == ErrorKind.BadInput && !isNamed && tracked is null && !given.DescribesTable)
        {
            repository.Bench.Notice($"{error.Message}; it is kept as plain bytes");
            return Read(new TableOptions { Raw = true });
        }
    }
}
