using Siri.Store;
using Siri.Store.Chunking;
using Siri.Store.Objects;
using Siri.Tables.Merging;
using Siri.Versioning.History;

namespace Siri.Versioning.Merging;

/// <summary>The operations that merge.</summary>
internal enum MergeKind
{
    Merge,
    CherryPick,
    Revert,
}

/// <summary>
/// A merge that waits for answers. It keeps its three trees and the answers so far, and is simply run again when there are more,
/// so that settling one conflict can never disturb anything else.
/// </summary>
/// <param name="Kind">Which command began it.</param>
/// <param name="Incoming">The commit being merged, picked or reverted.</param>
/// <param name="Label">What the person called that.</param>
/// <param name="Message">The message for the commit.</param>
/// <param name="Trees">What is being merged.</param>
internal sealed record OpenMerge(MergeKind Kind, Hash Incoming, string Label, string Message, Three<Tree> Trees)
{
    /// <summary>The merged tree as of the answers so far.</summary>
    public Tree Result { get; init; } = Tree.Empty;

    public IReadOnlyList<Conflict> Conflicts { get; init; } = [];

    /// <summary>By <see cref="Conflict.Identity"/>.</summary>
    public IReadOnlyDictionary<string, Resolution> Answers { get; init; } = new Dictionary<string, Resolution>();

    /// <summary>What <c>add</c>, <c>rm</c> and <c>mv</c> have done since the merge began.</summary>
    public Rearrangement Since { get; init; } = Rearrangement.None;

    /// <summary>The paths that the merge changed or has conflicts at, as <see cref="Result"/> names them.</summary>
    public IEnumerable<string> Touched => Result.PathsDifferingFrom(Trees.Ours)
        .Union(Conflicts.Select(conflict => conflict.Table))
        .Union(Answers.Keys.Select(TableOf));

    public string Command => Kind switch { MergeKind.CherryPick => "cherry-pick", MergeKind.Revert => "revert", _ => "merge" };

    public static OpenMerge? Of(Repository repository)
    {
        if (repository.State[Slots.OpenMerge].Id is not { IsNone: false } id)
            return null;
        IObjectStore store = repository.Objects;
        StoredObject stored = StoredObject.Read(store, id, ObjectKind.OpenMerge);
        ByteReader reader = stored.Reader(), lists = new(Blob.Read(store, stored.Link(5)).Span);
        var conflicts = new Conflict[lists.Count()];
        for (int i = 0; i < conflicts.Length; i++)
            conflicts[i] = Conflict.Read(ref lists);
        var answers = new Dictionary<string, Resolution>();
        while (!lists.AtEnd)
            answers[lists.Text()] = Resolution.Read(ref lists);
        return new OpenMerge((MergeKind)reader.Int((int)MergeKind.Revert), stored.Link(0), reader.Text(), reader.Text(),
            new Three<int>(1, 2, 3).Select(link => Tree.Load(store, stored.Link(link))))
        {
            Result = Tree.Load(store, stored.Link(4)),
            Conflicts = conflicts,
            Answers = answers,
            Since = Rearrangement.Read(ref reader),
        };
    }

    /// <summary>The file of the conflict that has this <see cref="Conflict.Identity"/>.</summary>
    public static string TableOf(string identity) => identity[..identity.IndexOf('\0')];

    public static OpenMerge Required(Repository repository) =>
        Of(repository) ?? throw SiriException.Refused("no merge is open", "start one with dset merge BRANCH");

    public static void Refuse(Repository repository)
    {
        if (Of(repository) is OpenMerge open)
            throw SiriException.Refused($"the {open.Command} of {open.Label} is still open",
                $"finish it (dset resolve, then dset {open.Command} --continue), or drop it (dset {open.Command} --abort)");
    }

    public Hash Save(IObjectStore store)
    {
        var lists = new ByteWriter();
        lists.Varint(Conflicts.Count);
        foreach (Conflict conflict in Conflicts)
            conflict.Write(lists);
        foreach ((string identity, Resolution answer) in Answers)
        {
            lists.Text(identity);
            answer.Write(lists);
        }
        Hash[] trees = [.. ((Tree[])[Trees.Base, Trees.Ours, Trees.Theirs, Result]).Select(tree => tree.Save(store))];
        ByteWriter output =
            StoredObject.Begin(new ByteWriter(), ObjectKind.OpenMerge, [Incoming, .. trees, Blob.Write(store, lists.WrittenMemory)]);
        output.Varint((int)Kind);
        output.Text(Label);
        output.Text(Message);
        Since.Write(output);
        return store.Write(output.Written);
    }
}
