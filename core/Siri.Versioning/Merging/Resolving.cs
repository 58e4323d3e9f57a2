using Siri.Store;
using Siri.Tables.Merging;
using Siri.Tables.Text;
using Siri.Versioning.History;
using Siri.Versioning.Operations;
using Siri.Versioning.Working;

namespace Siri.Versioning.Merging;

/// <summary>Settles the conflicts of the open merge, in the working files too, keeping whatever has been edited there by hand.</summary>
internal static class Resolving
{
    /// <summary>Returns the conflicts that are left. A null resolution takes the working file as it now stands.</summary>
    public static IReadOnlyList<Conflict> Settle(this Repository repository,
        IReadOnlyList<(Conflict Conflict, Resolution? Resolution)> given)
    {
        OpenMerge merge = OpenMerge.Required(repository);
        using var transaction = new Transaction(repository, $"resolve {given.Count:N0} conflict{(given.Count == 1 ? "" : "s")}");
        merge = MergeFiles.WithFoundMoves(repository, merge);
        RefuseUnfitAnswers(repository, merge, given);
        Dictionary<string, Resolution> answers = merge.Answers.ToDictionary();
        foreach ((Conflict conflict, Resolution? resolution) in given)
            answers[conflict.Identity] = resolution ?? Resolution.Ours;

        using var rerun = new Rerun(repository, merge, answers);
        List<Conflict> chosen = [.. given.Where(each => each.Resolution is not null).Select(each => each.Conflict)];
        List<AnsweredFile> files = AnsweredFile.All(repository, merge, rerun, chosen);
        using var handEdits = new HandEdits(repository, merge, answers, chosen);
        transaction.Files.Ready = rerun.BytesOf;
        PlanFiles(repository, transaction, files, handEdits);

        Rearrangement since = merge.Since.Following(files.Select(file => (file.OldPath, file.NewPath)));
        OpenMerge settled = merge with { Result = rerun.Result, Conflicts = rerun.Conflicts, Answers = answers, Since = since };
        transaction.Set(Slots.OpenMerge, settled.Save(repository.Objects));
        transaction.Apply();
        handEdits.Notices.ForEach(notice => repository.Bench.Notice(notice));
        return rerun.Conflicts;
    }

    /// <summary>Why a resolution cannot settle a conflict, or null if it can.</summary>
    public static string? Objection(Repository repository, OpenMerge merge, Conflict conflict, Resolution resolution) =>
        resolution.Objection(conflict,
            resolution.Choice == Choice.KeepBoth && merge.Result[conflict.Table] is TreeEntry entry ? repository.Load(entry) : null);

    private static void RefuseUnfitAnswers(Repository repository, OpenMerge merge,
        IReadOnlyList<(Conflict Conflict, Resolution? Resolution)> given)
    {
        var newKeys = new HashSet<string>();
        foreach ((Conflict conflict, Resolution? resolution) in given)
        {
            if (resolution is not null && Objection(repository, merge, conflict, resolution) is string objection)
                throw SiriException.BadInput(objection, "take one side, or edit the file and use --edited");
            if (resolution?.Choice == Choice.KeepBoth && conflict.NeedsNewKey
                && !newKeys.Add(string.Join('\0', [conflict.Table, .. resolution.Texts])))
                throw SiriException.BadInput($"two rows cannot both get the key {string.Join(", ", resolution.Texts)}",
                    "give each its own");
        }
    }

    private static void PlanFiles(Repository repository, Transaction transaction, List<AnsweredFile> files, HandEdits handEdits)
    {
        List<string> places = [.. files.Where(file => file.Old is not null).Select(file => file.Place)];
        List<string> paths = [.. places.Union(files.Select(file => file.Target))];
        Tree present = repository.Snapshot(paths);
        Tree wanted = present.Taking(places, Tree.Empty);
        foreach (AnsweredFile file in files)
        {
            if (handEdits.Combine(file, file.Old is null ? null : present[file.Place]) is not TreeEntry entry)
                continue;
            if (wanted[file.Target] is TreeEntry other && other != entry)
            {
                string name = repository.Paths.ToUser(file.Target);
                throw SiriException.Refused($"the answer would put a file at {name}, where another has been put since the merge began",
                    $"move that one aside (dset mv {Shell.Quote(name)} NAME), then answer again");
            }
            wanted = wanted.With(file.Target, entry);
        }

        // A file that is missing and stays so is left as it is tracked.
        paths.RemoveAll(path => present[path] is null && wanted[path] is null);
        transaction.Files.PlanPresent(paths, present, wanted, Edits.Refuse);
        transaction.SetPosition(repository.Head, repository.Tracked.Taking(paths, wanted));
    }
}
