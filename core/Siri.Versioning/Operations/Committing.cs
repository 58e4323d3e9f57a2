using Siri.Store;
using Siri.Tables;
using Siri.Tables.Reading;
using Siri.Tables.Text;
using Siri.Versioning.History;
using Siri.Versioning.Merging;
using Siri.Versioning.Working;

namespace Siri.Versioning.Operations;

/// <summary>Records the tracked files as they now are.</summary>
internal static class Committing
{
    /// <param name="repository">The repository.</param>
    /// <param name="message">Null keeps the message of the commit being amended, or of the open merge.</param>
    /// <param name="options">What to record, and how.</param>
    public static Commit CommitFiles(this Repository repository, string? message, CommitOptions options)
    {
        Unreadable unreadable = options.NoVerify ? Unreadable.KeepAsText : Unreadable.Refuse;
        if (OpenMerge.Of(repository) is not null)
        {
            return options.Amend || options.Paths is not null
                ? throw SiriException.Refused("a merge is open, so only the whole merge can be committed",
                    "finish it (dset merge --continue), or drop it (dset merge --abort)")
                : repository.ContinueMerge(message, everything: true, unreadable);
        }
        Commit? head = repository.Head;
        if (options.Amend && head is null)
            throw SiriException.BadInput("there is no commit to amend", "leave out --amend");
        message = message?.Trim() ?? (options.Amend ? head!.Message : "");
        if (message.Length == 0)
            throw SiriException.BadInput("a commit needs a message", "say what changed (dset commit -m \"Fix March prices\")");

        using var transaction = new Transaction(repository, $"commit{(options.Amend ? " --amend" : "")} \"{message.Split('\n')[0]}\"");
        Tree before = repository.TreeOf(head);
        IEnumerable<string> known = before.Paths.Union(repository.Tracked.Paths);
        List<string> paths = options.Paths is null ? [.. known] : WithRenames(repository, before, repository.Select(known, options.Paths));
        Tree tracked = repository.Snapshot(paths, unreadable), tree = before.Taking(paths, tracked);
        if (tree.PathsDifferingFrom(before).Count == 0 && !options.AllowEmpty && !options.Amend)
        {
            throw SiriException.Refused("there is nothing to commit", tracked.Entries.Count == 0
                ? "track a file first (dset add FILE)"
                : "no tracked file has changed; dset status lists any untracked ones");
        }
        repository.RefuseRepeatedKeys(before, tree);

        Commit[] parents = options.Amend ? [.. head!.Parents.Select(repository.Load)] : head is null ? [] : [head];
        Signature author = options.Author ?? (options.Amend ? head!.Author : repository.Config.Author());
        Commit commit = Commit.Save(repository.Objects, parents, tree.Save(repository.Objects), author, message);
        transaction.SetPosition(commit, tracked);
        transaction.Apply();
        return commit;
    }

    /// <summary>
    /// The tracked files, with these paths as they now are on disk. What this stores is dropped unless a state comes to refer to it.
    /// </summary>
    public static Tree Snapshot(this Repository repository, IEnumerable<string> paths, Unreadable unreadable = Unreadable.Refuse)
    {
        Transaction.FinishInterrupted(repository);
        TreeEntry? Take(string path, TreeEntry tracked) => unreadable == Unreadable.Refuse
            ? SnapshotToCommit(repository, path, tracked)
            : repository.Working.Snapshot(path, tracked, unreadable);
        return paths.Aggregate(repository.Tracked,
            (tree, path) => tree[path] is TreeEntry entry ? tree.With(path, Take(path, entry)) : tree);
    }

    public static void RefuseRepeatedKeys(this Repository repository, Tree before, Tree after)
    {
        foreach (string path in after.PathsDifferingFrom(before))
        {
            if (after[path] is TreeEntry entry && repository.Load(entry) is Table table
                && RepeatedKeys.Find(table, repository.Paths.ToUser(path)) is SiriException repeat)
            {
                throw repeat;
            }
        }
    }

    private static TreeEntry? SnapshotToCommit(Repository repository, string path, TreeEntry tracked)
    {
        try
        {
            TreeEntry? entry = repository.Working.Snapshot(path, tracked);
            if (entry?.Id == tracked.Id)
                RefuseIfTrackedAsText(repository, path, tracked);
            return entry;
        }
        catch (SiriException error) when (TextProblem.Behind(error) is TextProblem problem)
        {
            string hint = problem.HintOr("record this version as text (dset commit --no-verify)");
            throw new SiriException(ErrorKind.BadInput, error.Message, hint, problem);
        }
    }

    // Resolving, restoring and resetting can leave a table tracked as text, which a snapshot then has no cause to read. Text that an
    // open merge brought was let through where it was committed.
    private static void RefuseIfTrackedAsText(Repository repository, string path, TreeEntry tracked)
    {
        if (repository.TreeOf(repository.Head)[path] is not TreeEntry committed || committed.Id == tracked.Id)
            return;
        if (repository.Load(tracked) is not PlainFile { Options.Raw: not true } text || repository.Load(committed) is not Table table)
            return;
        if (OpenMerge.Of(repository)?.Result[path]?.Id != tracked.Id && !repository.Working.IsLeftOut(path))
            repository.Working.EnsureReadable(path, text.Options, table);
    }

    // Naming either end of a rename commits both.
    private static List<string> WithRenames(Repository repository, Tree committed, List<string> paths) =>
    [
        .. paths.Union(TreeDiff.Between(repository.Bench, committed, repository.Tracked)
            .Where(change => paths.Contains(change.Path) || paths.Contains(change.OldPath))
            .SelectMany(change => (string[])[change.OldPath, change.Path])),
    ];
}
