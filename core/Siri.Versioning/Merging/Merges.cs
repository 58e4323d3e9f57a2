using Siri.Store;
using Siri.Tables.Merging;
using Siri.Versioning.History;
using Siri.Versioning.Operations;
using Siri.Versioning.Working;

namespace Siri.Versioning.Merging;

/// <summary>Begins, finishes and drops merges. Cherry-pick and revert are merges with another base.</summary>
internal static class Merges
{
    public static MergeResult MergeRevision(this Repository repository, string revision, MergeOptions options)
    {
        OpenMerge.Refuse(repository);
        Commit theirs = repository.Resolve(revision);
        Commit? ours = repository.Head;
        List<Commit> bases = ours is null ? [] : repository.Ancestry.MergeBases([ours.Id], [theirs.Id]);
        if (bases.Exists(each => each.Id == theirs.Id))
            return new MergeResult(MergeStatus.UpToDate, ours, []);
        if (ours is null || (options.FastForward != FastForward.Never && bases.Exists(each => each.Id == ours.Id)))
        {
            using var transaction = new Transaction(repository, $"merge {revision}");
            transaction.SetPosition(theirs, transaction.MoveFiles(repository.TreeOf(ours), repository.TreeOf(theirs)));
            transaction.Apply();
            return new MergeResult(MergeStatus.FastForward, theirs, []);
        }
        if (options.FastForward == FastForward.Only)
            throw SiriException.Refused($"both sides have new commits, so {revision} cannot be fast-forwarded to",
                "leave out --ff-only to merge them");
        if (bases.Count == 0)
            repository.Bench.Notice(
                $"{revision} shares no history with this branch, so files that both have are merged as if each side had added them");

        string message =
            options.Message ?? $"Merge {revision}{(repository.State.CurrentBranch() is string branch ? $" into {branch}" : "")}";
        var trees = new Three<Tree>(TreeMerge.BaseOf(repository, bases), repository.TreeOf(ours), repository.TreeOf(theirs));
        return Begin(repository, new OpenMerge(MergeKind.Merge, theirs.Id, revision, message, trees), options.Favour);
    }

    /// <summary>
    /// Applies one commit's changes, or their reverse. For a merge commit, <paramref name="mainline"/> is the parent to measure them from.
    /// </summary>
    public static MergeResult Replay(this Repository repository, MergeKind kind, string revision, int? mainline, Resolution? favour)
    {
        OpenMerge.Refuse(repository);
        Commit commit = repository.Resolve(revision);
        if (mainline is null ? commit.Parents.Count > 1 : mainline < 1 || mainline > commit.Parents.Count)
        {
            throw SiriException.BadInput(mainline is null
                ? $"commit {commit.Id.Short} is a merge"
                : $"commit {commit.Id.Short} has no parent {mainline}",
                "say which parent its changes are measured from; --mainline 1 is the branch that was merged into");
        }
        Tree before = repository.TreeOf(commit.Parents.Count == 0 ? null : repository.Load(commit.Parents[(mainline ?? 1) - 1]));
        Tree after = repository.TreeOf(commit);
        Tree ours = repository.TreeOf(repository.Resolve(Slots.Head));
        return Begin(repository, kind == MergeKind.Revert
            ? new OpenMerge(kind, commit.Id, commit.Id.Short, $"Revert \"{commit.Subject}\"\n\nThis reverts commit {commit.Id}.",
                new Three<Tree>(after, ours, before))
            : new OpenMerge(kind, commit.Id, commit.Id.Short, commit.Message, new Three<Tree>(before, ours, after)), favour);
    }

    /// <summary>Commits the open merge, with the files that belong to it as they now stand, or with every tracked file.</summary>
    public static Commit ContinueMerge(this Repository repository, string? message = null, bool everything = false,
        Unreadable unreadable = Unreadable.Refuse)
    {
        OpenMerge merge = OpenMerge.Required(repository);
        if (merge.Conflicts.Count > 0)
        {
            throw SiriException.Refused($"{merge.Conflicts.Count:N0} conflict{(merge.Conflicts.Count == 1 ? " is" : "s are")} still open",
                $"see them (dset conflicts), settle them (dset resolve), or drop the {merge.Command} (dset {merge.Command} --abort)");
        }
        using var transaction = new Transaction(repository, $"{merge.Command} --continue");
        MergeFiles.RefuseUntrackedMove(repository, merge);
        List<string> paths = everything
            ? [.. repository.Tracked.Paths.Union(merge.Result.Paths)]
            : MergeFiles.ToCommit(repository, merge);
        Tree tracked = repository.Snapshot(paths, unreadable), tree = merge.Result.Taking(paths, tracked);
        repository.RefuseRepeatedKeys(merge.Trees.Ours, tree);
        Commit commit = CommitOf(repository, merge with { Message = message ?? merge.Message }, tree);
        transaction.SetPosition(commit, tracked);
        transaction.Set(Slots.OpenMerge, default);
        transaction.Apply();
        return commit;
    }

    /// <summary>Puts the files that the merge touched back as they were. Edits made to them since can be had back with undo.</summary>
    public static void DropMerge(this Repository repository)
    {
        OpenMerge merge = OpenMerge.Required(repository);
        using var transaction = new Transaction(repository, $"{merge.Command} --abort");
        List<string> paths = MergeFiles.ToPutBack(repository, merge);
        transaction.Files.PlanPresent(paths, repository.Tracked, merge.Trees.Ours, Edits.Overwrite);
        transaction.SetPosition(repository.Head, repository.Tracked.Taking(paths, merge.Trees.Ours));
        transaction.Set(Slots.OpenMerge, default);
        transaction.Apply();
    }

    private static MergeResult Begin(Repository repository, OpenMerge merge, Resolution? favour)
    {
        using var transaction = new Transaction(repository, $"{merge.Command} {merge.Label}");

        // Looking first saves merging in vain, and lets the merge read our side from the working file.
        Tree ours = merge.Trees.Ours;
        List<string> incoming = [.. merge.Trees.Base.PathsDifferingFrom(merge.Trees.Theirs)
            .Where(path => ours[path] is not null && ours[path] != merge.Trees.Theirs[path])];
        using (var trial = new FileUpdate(repository))
            trial.Plan(incoming, ours, Tree.Empty, Edits.Refuse);

        using var result = new TreeMerge(repository, merge.Trees, _ => favour);
        if (merge.Kind != MergeKind.Merge && result.Conflicts.Count == 0 && result.Result.PathsDifferingFrom(ours).Count == 0)
            throw SiriException.Refused($"the {merge.Command} of {merge.Label} would change nothing",
                "the files are as it would leave them already");
        transaction.Files.Ready = result.BytesOf;
        Tree tracked = transaction.MoveFiles(ours, result.Result);
        SiriException? obstacle = result.Conflicts.Count > 0 ? null : Obstacle(repository, ours, result.Result);
        Commit? commit = result.Conflicts.Count > 0 || obstacle is not null ? null : CommitOf(repository, merge, result.Result);
        transaction.SetPosition(commit ?? repository.Head, tracked);
        if (commit is null)
            transaction.Set(Slots.OpenMerge,
                (merge with { Result = result.Result, Conflicts = result.Conflicts }).Save(repository.Objects));
        transaction.Apply();
        return obstacle is not null
            ? throw SiriException.Refused($"the {merge.Command} is open but not committed: {obstacle.Message}",
                $"{obstacle.Hint};\nthen run dset {merge.Command} --continue")
            : new MergeResult(commit is null ? MergeStatus.Conflicts : MergeStatus.Merged, commit, result.Conflicts);
    }

    // One side may have declared a key that the other side's rows repeat.
    private static SiriException? Obstacle(Repository repository, Tree ours, Tree merged)
    {
        try
        {
            repository.RefuseRepeatedKeys(ours, merged);
            return null;
        }
        catch (SiriException error) when (error.Kind == ErrorKind.BadInput)
        {
            return error;
        }
    }

    private static Commit CommitOf(Repository repository, OpenMerge merge, Tree tree)
    {
        Commit incoming = repository.Load(merge.Incoming), head = repository.Head!;
        Signature author = merge.Kind == MergeKind.CherryPick ? incoming.Author : repository.Config.Author();
        return Commit.Save(repository.Objects, merge.Kind == MergeKind.Merge ? [head, incoming] : [head], tree.Save(repository.Objects),
            author, merge.Message);
    }
}
