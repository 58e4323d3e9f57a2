using Siri.Store;
using Siri.Store.Files;
using Siri.Store.Maintenance;
using Siri.Store.Objects;
using Siri.Tables;
using Siri.Versioning.History;

namespace Siri.Versioning.Trust;

/// <summary>Something that is wrong, and what it affects.</summary>
/// <param name="Description">What is wrong.</param>
/// <param name="Table">The file that cannot be read because of it, if there is one.</param>
/// <param name="Commits">The commits that have that version of the file, or are themselves hit.</param>
internal sealed record Problem(string Description, string? Table, IReadOnlyList<Hash> Commits);

/// <summary>Checks every byte of every pack, rehashes every object that can be reached, and rebuilds every version of every file.</summary>
internal sealed class Verification
{
    private readonly Repository repository;
    private readonly Dictionary<Hash, string> damaged = [];
    private readonly Dictionary<Hash, string?> verdicts = [];
    private readonly HashSet<Hash> soundIndexes = [];
    private readonly bool isThorough;

    /// <param name="repository">The repository.</param>
    /// <param name="isThorough">Whether to check the structure of each version too, which takes as long as checking it out.</param>
    public Verification(Repository repository, bool isThorough = true)
    {
        (this.repository, this.isThorough) = (repository, isThorough);
        ObjectStore store = repository.Store;
        Problems.AddRange(store.MissingPacks.Select(pack => new Problem($"{pack.FileName} is missing", null, [])));
        Problems.AddRange(store.Packs.Where(pack => !pack.IsIntact())
            .Select(pack => new Problem($"{pack.Info.FileName} does not match its checksum", null, [])));
        var commits = new List<Hash>();
        ObjectWalk.From(store.State.Roots, id => Visit(id, commits));

        var affected = new OrderedDictionary<(string Description, string? Table), List<Hash>>();
        foreach (Hash commit in commits)
        {
            foreach ((string, string?) problem in ProblemsOf(commit))
                (affected.TryGetValue(problem, out List<Hash>? hit) ? hit : affected[problem] = []).Add(commit);
            Commits++;
            repository.Bench.Progress?.Invoke("Checking commits", Commits, commits.Count);
        }
        Problems.AddRange(affected.Select(each => new Problem(each.Key.Description, each.Key.Table, each.Value)));
        Problems.AddRange(store.State.Named().Where(each => damaged.ContainsKey(each.Id))
            .Select(each => new Problem($"{each.Kind[..^1]} {each.Name} is lost: {damaged[each.Id]}", null, [each.Id])));
        Problems.AddRange(damaged.Values.Except(Problems.Select(problem => problem.Description)).Take(affected.Count > 0 ? 0 : 20)
            .Select(description => new Problem(description, null, [])));
    }

    public List<Problem> Problems { get; } = [];

    public long Objects { get; private set; }

    public int Commits { get; }

    public int Versions => verdicts.Count;

    private static string Describe(SiriException error) => error.Message.Replace("the repository is damaged: ", "");

    private byte[]? Visit(Hash id, List<Hash> commits)
    {
        try
        {
            if (repository.Store.IsPartial && !repository.Store.Contains(id))
                return null;
            var stored = StoredObject.Read(repository.Store, id);
            if (stored.Kind == ObjectKind.Commit)
                commits.Add(id);
            Objects++;
            repository.Bench.Progress?.Invoke("Checking objects", Objects, 0);
            return stored.Bytes;
        }
        catch (SiriException error) when (error.IsDamage)
        {
            damaged[id] = Describe(error).Contains(id.Short, StringComparison.Ordinal)
                ? Describe(error)
                : $"object {id.Short} cannot be read: {Describe(error)}";
            return null;
        }
    }

    private List<(string Description, string? Table)> ProblemsOf(Hash id)
    {
        try
        {
            Commit commit = repository.Load(id);
            List<(string, string?)> problems = [.. commit.Parents.Where(damaged.ContainsKey)
                .Select(parent => ($"the history before it is lost: {damaged[parent]}", (string?)null))];
            if (commit.Parents.Any(parent => !damaged.ContainsKey(parent) && repository.Load(parent).Order >= commit.Order))
                problems.Add(("the commit is ordered before its parent", null));
            foreach ((string path, TreeEntry entry) in repository.Store.IsPartial ? Tree.Empty.Entries : repository.TreeOf(commit).Entries)
            {
                if ((verdicts.TryGetValue(entry.Id, out string? known) ? known : verdicts[entry.Id] = Judge(entry)) is string problem)
                    problems.Add((problem, path));
            }
            return problems;
        }
        catch (SiriException error) when (error.Kind == ErrorKind.Failure)
        {
            return [(Describe(error), null)];
        }
    }

    private string? Judge(TreeEntry entry)
    {
        string? found = null;
        if (damaged.Count > 0)
            ObjectWalk.From([entry.Id], id => (found ??= damaged.GetValueOrDefault(id)) is null ? repository.Store.Read(id) : null);
        if (found is not null || !isThorough)
            return found;
        try
        {
            FileVersion version = repository.Load(entry);
            if (version is Table table && !soundIndexes.Contains(table.Rows.Root))
            {
                if (table.Index.Check(table.Rows.Root) != table.Rows.Count)
                    return "its index does not hold as many rows as the table says";
                soundIndexes.Add(table.Rows.Root);
            }
            using IReadableFile bytes = version.ToScratch();
            if (version is Table copied && !copied.PlainCopyMatches(bytes))
                return "its plain copy is not the file that its rows give";
            return version.Matches(bytes) ? null : "its rows do not give back the bytes that were committed";
        }
        catch (SiriException error) when (error.IsDamage)
        {
            return Describe(error);
        }
    }
}
