using Siri.Store;
using Siri.Tables;
using Siri.Tables.Diffing;
using Siri.Tables.Merging;
using Siri.Tables.Rows;
using Siri.Versioning.History;
using Siri.Versioning.Merging;
using Siri.Versioning.Operations;
using Siri.Versioning.Sharing;
using Siri.Versioning.Working;

namespace Siri.Versioning;

/// <summary>
/// A dset repository and its working folder. Paths are relative to the folder that it was opened at. Errors are
/// <see cref="Siri.Store.SiriException"/>, or <see cref="IOException"/> from the disk. An instance is for one thread at a time;
/// any number of instances and processes may use one repository at once.
/// </summary>
public sealed partial class Repository : IDisposable
{
    /// <summary>The working folder.</summary>
    public string Folder { get; }

    /// <summary>The last commit on the current branch; null before the first.</summary>
    public Commit? Head => State.HeadId() is { IsNone: false } id ? Load(id) : null;

    /// <summary>The branches.</summary>
    public BranchCollection Branches => new(Fresh());

    /// <summary>The conflicts of the open merge; none if no merge is open.</summary>
    public IReadOnlyList<Conflict> Conflicts => OpenMerge.Of(Fresh())?.Conflicts ?? [];

    /// <summary>Makes a repository in a folder, or opens the one that is there.</summary>
    public static Repository Init(string folder) => Init(HostAt(folder).CurrentFolder, bare: false, HostAt(folder));

    /// <summary>Opens the repository that a folder is in.</summary>
    public static Repository Open(string folder) => Open(HostAt(folder));

    /// <summary>Copies the repository at <paramref name="url"/> into a new folder, and checks its files out.</summary>
    public static Repository Clone(string url, string folder) => Cloning.Clone(url, folder, HostAt("."));

    /// <summary>Starts tracking a file, or the files in a folder, or changes how they are read.</summary>
    public void Track(string path, TableOptions? options = null) => Fresh().Add([path], options ?? new TableOptions());

    /// <summary>Records the tracked files as they now are.</summary>
    public Commit Commit(string message, CommitOptions? options = null) => Fresh().CommitFiles(message, options ?? new CommitOptions());

    /// <summary>The commits that lead to a revision, newest first.</summary>
    public IEnumerable<Commit> Log(string revision = "HEAD") => Fresh().Ancestry.Log([this.Resolve(revision).Id]);

    /// <summary>Goes to a branch, updating the working files. Uncommitted edits are never overwritten.</summary>
    public void Switch(string branch) => Fresh().SwitchTo(branch, Edits.Refuse);

    /// <summary>Merges a revision into the current branch, by cell.</summary>
    public MergeResult Merge(string revision, MergeOptions? options = null) =>
        Fresh().MergeRevision(revision, options ?? new MergeOptions());

    /// <summary>
    /// Settles the conflicts for which <paramref name="answer"/> gives a resolution, and commits the merge once none is left.
    /// </summary>
    public MergeResult ResolveConflicts(Func<Conflict, Resolution?> answer)
    {
        List<(Conflict, Resolution? Answer)> given =
            [.. OpenMerge.Required(Fresh()).Conflicts.Select(conflict => (conflict, answer(conflict)))];
        return CommitIfSettled(this.Settle(given.FindAll(each => each.Answer is not null)));
    }

    /// <summary>Settles one open conflict, or one of its <see cref="Conflict.Cells"/>, and commits the merge if none is left.</summary>
    public MergeResult ResolveConflict(Conflict conflict, Resolution answer)
    {
        IEnumerable<Conflict> open = OpenMerge.Required(Fresh()).Conflicts.SelectMany(each => each.Cells.Prepend(each));
        Conflict current = open.FirstOrDefault(each => each.Identity == conflict.Identity)
            ?? throw SiriException.BadInput($"{conflict.Table}: that conflict is not open", "take one from the repository's Conflicts");
        return CommitIfSettled(this.Settle([(current, answer)]));
    }

    /// <summary>Drops the open merge, and puts the files back as they were.</summary>
    public void AbortMerge() => Fresh().DropMerge();

    /// <summary>Names another repository, by folder or URL.</summary>
    public void AddRemote(string name, string url) => this.SetRemote(name, url);

    /// <summary>Sends the current branch to a remote: by default the one that it follows.</summary>
    public void Push(string? remote = null) => new Pushing(Fresh(), remote ?? this.DefaultRemote(), new PushRequest([])).Run();

    /// <summary>Fetches from a remote, and merges the branch that the current one follows.</summary>
    public MergeResult Pull(string? remote = null, MergeOptions? options = null) =>
        Fresh().PullFrom(remote, branch: null, options ?? new MergeOptions());

    /// <summary>The row with this key, by column, or null. A JSON value other than a string is given as JSON.</summary>
    public IReadOnlyDictionary<string, string>? GetRow(string table, IReadOnlyList<string> key, string revision = "HEAD")
    {
        (string path, Table found) = Fresh().FindTable(table, revision);
        return found.IdOf(path, key) is byte[] id && found.Find(id) is [Row row, ..] ? ByColumn(found, row) : null;
    }

    /// <summary>The rows of a table in file order, each as <see cref="GetRow"/> gives it.</summary>
    public IEnumerable<IReadOnlyDictionary<string, string>> ReadRows(string table, string revision = "HEAD")
    {
        Table found = Fresh().FindTable(table, revision).Table;
        return found.RowsInFileOrder().Select(row => ByColumn(found, row));
    }

    /// <summary>The rows of a table that differ between two revisions, found without reading what the revisions share.</summary>
    public IEnumerable<RowDifference> Diff(string table, string fromRevision, string toRevision)
    {
        (string path, Table after) = Fresh().FindTable(table, toRevision);
        var diff = TableDiff.Of(this.FindTable(table, fromRevision).Table, after, path);
        return diff.RowsByDeclaredKey().Select(change =>
            new RowDifference(diff.KeyOf(change), change.Old is null ? null : ByColumn(diff.Before, change.Old),
                change.New is null ? null : ByColumn(diff.After, change.New)));
    }

    /// <summary>Writes the exact bytes that a file had at a revision.</summary>
    public void CopyFileTo(string path, Stream destination, string revision = "HEAD")
    {
        Tree tree = Fresh().TreeOf(this.Resolve(revision));
        foreach (ReadOnlyMemory<byte> block in Load(tree[this.FindPath(tree, path, revision)]!).Bytes())
            destination.Write(block.Span);
    }

    /// <summary>Closes the repository. Nothing is pending: each call has made its changes durable before it returned.</summary>
    public void Dispose()
    {
        working?.Stamps.Save(path => File.Exists(Paths.OnDisk(path)));
        Store.Dispose();
        lazy?.Dispose();
        storage.Dispose();
    }

    private static OrderedDictionary<string, string> ByColumn(Table table, Row row) =>
        new(row.Cells.Index().Where(cell => !cell.Item.IsAbsent)
            .Select(cell => KeyValuePair.Create(table.Schema.Columns[cell.Index], cell.Item.ToString())));

    private MergeResult CommitIfSettled(IReadOnlyList<Conflict> left) => left.Count > 0
        ? new MergeResult(MergeStatus.Conflicts, null, left)
        : new MergeResult(MergeStatus.Merged, this.ContinueMerge(), []);
}
