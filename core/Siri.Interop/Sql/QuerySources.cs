using System.Globalization;
using Siri.Interop.Sql.Columns;
using Siri.Store;
using Siri.Store.Files;
using Siri.Tables;
using Siri.Tables.Diffing;
using Siri.Tables.Rows;
using Siri.Versioning;
using Siri.Versioning.History;
using Siri.Versioning.Operations;

namespace Siri.Interop.Sql;

/// <summary>Rows that can be loaded for a query.</summary>
/// <param name="Identity">What tells them from any other rows, order included; null if they are too few to be worth caching.</param>
/// <param name="Surveys">Makes a survey for each column.</param>
/// <param name="Rows">The rows in order.</param>
/// <param name="RowsInAnyOrder">The same rows, if they are quicker to get in another order.</param>
internal sealed record SourceRows(string? Identity, Func<ColumnSurvey[]> Surveys, IEnumerable<Cell[]> Rows,
    IEnumerable<Cell[]>? RowsInAnyOrder = null);

/// <summary>What a name in a query stands for.</summary>
/// <param name="LikelyIdentity">The identity of its rows, if that is known without reading a working file.</param>
/// <param name="Content">Its rows.</param>
internal sealed record QuerySource(string? LikelyIdentity, Lazy<SourceRows> Content);

/// <summary>
/// Finds what a query's table names mean: <c>orders</c>, <c>orders@REV</c>, the diff <c>orders@A..B</c>, and <c>dset_log</c>.
/// </summary>
/// <param name="repository">The repository.</param>
/// <param name="revision">The revision that a bare name is read at; null for the working files.</param>
internal sealed class QuerySources(Repository repository, string? revision)
{
    private const string Log = "dset_log";
    private const long SmallestCached = 256 << 10;

    private readonly Dictionary<string, QuerySource> found = [];

    private string? Usual => revision ?? (repository.IsBare ? Slots.Head : null);

    public QuerySource Find(string name) => found.TryGetValue(name, out QuerySource? source) ? source : found[name] = Resolve(name);

    /// <summary>The path of the file that a name means exactly, if any.</summary>
    public string? TryPathOf(string name) => repository.TryFindPath(TreeAt(Usual).Paths, name);

    /// <summary>Whether two names that differ only in case mean different files or revisions.</summary>
    public bool Differ(string first, string second)
    {
        if (first.LastIndexOf('@') is > 0 and int at)
        {
            return Differ(first[..at], second[..at]) || (first[at..] != second[at..]
                && repository.TryResolve(second[(at + 1)..]) is Commit other && other.Id != repository.TryResolve(first[(at + 1)..])?.Id);
        }
        return TryPathOf(first) is string path && TryPathOf(second) is string otherPath && path != otherPath;
    }

    private QuerySource Resolve(string name)
    {
        int at = name.LastIndexOf('@');
        (string table, string? when) =
            at <= 0 || at == name.Length - 1 || TryPathIn(TreeAt(Usual), name) is not null ? (name, Usual) : (name[..at], name[(at + 1)..]);
        string?[] range = [.. when?.Split("..", 2).Select(end => end.Length == 0 ? null : end) ?? [null]];
        if (table.Equals(Log, StringComparison.OrdinalIgnoreCase) && TryPathOf(table) is null)
            return new QuerySource(null, new(() => LogOf(range.Length > 1 ? range[0] ?? Slots.Head : null, range[^1] ?? Usual)));
        if (range.Length > 1)
            return new QuerySource(null, new(() => DiffOf(table, range[0] ?? Slots.Head, range[1] ?? Usual)));

        Tree tree = TreeAt(when);
        string path = PathIn(tree, table, when);
        if (when is not null || repository.Working.Stamp(path) is not FileStamp stamp)
            return new QuerySource(null, new(() => RowsOf(Load(path, when) ?? throw Missing(path), "")));

        // How an edited file is read depends on its tracked version, so that is a part of what its stamp stands for.
        string Under(Hash version) => version == tree[path]!.Id ? "" : $" under {tree[path]!.Id}";
        Hash? stamped = repository.Working.Stamps.VersionOf(path, stamp);
        return new QuerySource(stamped is { IsNone: false } id ? $"{id}{Under(id)}" : null,
            new(() => Load(path, null) is Table read ? RowsOf(read, Under(read.Id)) : throw Missing(path)));
    }

    private Tree TreeAt(string? when) => when is null ? repository.Tracked : repository.TreeOf(repository.Resolve(when));

    // SQL pays no heed to the case of a name, and neither does this where only one file could be meant.
    private string? TryPathIn(Tree tree, string name) => repository.TryFindPath(tree.Paths, name)
        ?? (Names.Match(tree.Paths.Concat(tree.Paths.Select(path => Path.GetFileNameWithoutExtension(path))).Distinct(),
            name) is string alike
            ? repository.TryFindPath(tree.Paths, alike) : null);

    private string PathIn(Tree tree, string name, string? when) => TryPathIn(tree, name) ?? (Names.Closest([Log, "log"], name) is null
        ? repository.FindPath(tree, name, when)
        : throw SiriException.BadInput($"there is no table {name}", $"did you mean {Log}, the history?"));

    private Table? Load(string path, string? when)
    {
        TreeEntry? entry = when is null ? WorkingVersion(path) : TreeAt(when)[path];
        return entry is null ? null : repository.FindTable(Tree.Empty.With(path, entry), path, when).Table;
    }

    private TreeEntry? WorkingVersion(string path)
    {
        Transaction.FinishInterrupted(repository);
        return repository.Tracked[path] is TreeEntry tracked ? repository.Working.Snapshot(path, tracked) : null;
    }

    private SiriException Missing(string path) =>
        SiriException.BadInput($"{repository.Paths.ToUser(path)} is tracked, but its file has gone",
        $"query the last commit (--rev HEAD), or bring it back (dset restore {Tables.Text.Shell.Quote(repository.Paths.ToUser(path))})");

    // A version's id covers the digest of its rows and also their order, which the digest leaves out.
    private static SourceRows RowsOf(Table table, string under) => new(table.Length < SmallestCached ? null : $"{table.Id}{under}",
        () => [.. ColumnSurvey.For(table)], Lazily(table.RowsInFileOrder).Select(row => row.Cells),
        Lazily(table.RowsInKeyOrder).Select(row => row.Cells));

    private static IEnumerable<T> Lazily<T>(Func<IEnumerable<T>> items)
    {
        foreach (T item in items())
            yield return item;
    }

    // The columns are surveyed as JSON strings, so that a message or a hash of digits stays text.
    private SourceRows LogOf(string? since, string? tip)
    {
        Commit? last = tip is null ? repository.Head : repository.Resolve(tip);
        IEnumerable<Commit> commits =
            last is null ? [] : repository.Ancestry.Log([last.Id], since is null ? [] : [repository.Resolve(since).Id]);
        string[] columns = ["id", "parents", "author", "email", "date", "message"];
        return new SourceRows(null, () => [.. columns.Select(column => new ColumnSurvey(column, isJson: true, (byte)'.'))],
            [.. commits.Select(commit => new[]
        {
            commit.Id.ToString(), string.Join(' ', commit.Parents), commit.Author.Name, commit.Author.Email,
            commit.Author.Date.ToString("yyyy-MM-dd'T'HH:mm:sszzz", CultureInfo.InvariantCulture), commit.Message,
        }.Select(Cell.OfText).ToArray())]);
    }

    private SourceRows DiffOf(string name, string from, string? to)
    {
        if (to is ['.', ..])
            throw SiriException.BadInput($"{from}..{to} is not a range that a query can take",
                "name two revisions with two dots between, as in \"orders@HEAD~1..HEAD\"");
        (Tree old, Tree now) = (TreeAt(from), TreeAt(to));
        string path = TryPathIn(now, name) ?? PathIn(old, name, from);
        string oldPath = old[path] is not null ? path
            : TreeDiff.Between(repository.Bench, old, now).Find(change => change.Path == path)?.OldPath ?? path;
        (Table? before, Table? after) = (Load(oldPath, from), Load(path, to));
        var file = new FileDiff(oldPath, path, before ?? (after is null ? throw Missing(path) : null), after);
        (int oldWidth, int newWidth) = ((before ?? after!).Schema.Columns.Count, (after ?? before!).Schema.Columns.Count);
        Cell[] CellsOf(RowChange change)
        {
            var cells = new Cell[1 + oldWidth + newWidth];
            cells[0] = Cell.OfText(change.Old is null ? "added" : change.New is null ? "removed" : "modified");
            change.Old?.Cells.CopyTo(cells, 1);
            change.New?.Cells.CopyTo(cells, 1 + oldWidth);
            return cells;
        }

        return new SourceRows(Math.Max(before?.Length ?? 0, after?.Length ?? 0) < SmallestCached ? null : $"{before?.Id}..{after?.Id}",
            () => [new ColumnSurvey("op", isJson: true, (byte)'.'), .. ColumnSurvey.For(before ?? after!, "old_"),
                .. ColumnSurvey.For(after ?? before!, "new_")],
            Lazily(() => file.RowsByDeclaredKey).Select(CellsOf));
    }
}
