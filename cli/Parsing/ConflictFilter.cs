using System.CommandLine;
using Siri.Store;
using Siri.Tables.Merging;
using Siri.Tables.Rows;
using Siri.Versioning.History;
using Siri.Versioning.Merging;

namespace Dset.Parsing;

/// <summary>The words that pick some of the open conflicts: a table, a row's key, a column.</summary>
internal sealed class ConflictFilter(Command command)
{
    private readonly Argument<string> table = command.OptionalWord("TABLE", "Only the conflicts in this file.");
    private readonly Argument<string[]> key = command.Words("KEY", "Only those in the row with this key, as dset conflicts shows it.");
    private readonly Option<string?> column = command.Text("--column", "C", "Only those in this column.");

    /// <summary>Picks from any list of the merge's conflicts. Naming a column picks that cell of two added rows.</summary>
    public Func<IEnumerable<Conflict>, List<Conflict>> From(Session session, OpenMerge? merge)
    {
        IReadOnlyList<Conflict> conflicts = merge?.Conflicts ?? [];
        string? path = PathOf(session, conflicts);
        string[] values = session[key];
        bool IsInRow(Conflict conflict) => (path is null || conflict.Table == path || merge?.Since.PlaceOf(conflict.Table) == path)
            && (values.Length == 0 || conflict.Key.SequenceEqual(values) || values.SequenceEqual([string.Join(',', conflict.Key)]));
        if (session[column] is not string typed)
            return open => [.. open.Where(IsInRow)];

        static IEnumerable<Conflict> ByCell(Conflict conflict) => conflict.Cells.DefaultIfEmpty(conflict);
        string[] columns = [.. conflicts.SelectMany(ByCell).Select(conflict => conflict.Column).OfType<string>().Distinct()];
        string wanted = Names.Match(columns, typed) ?? typed;
        bool IsInColumn(Conflict conflict) => columns.Contains(wanted)
            ? conflict.Column == wanted
            : conflict.Column?.StartsWith(wanted + ".", StringComparison.Ordinal) == true;
        return open => [.. open.Where(IsInRow).SelectMany(ByCell).Where(IsInColumn)];
    }

    private string? PathOf(Session session, IReadOnlyList<Conflict> conflicts)
    {
        if (session.Optional(table) is not string name)
            return null;
        string[] paths = [.. conflicts.Select(conflict => conflict.Table).Distinct()];
        return session.Repository.TryFindPath(paths.Union(session.Repository.Tracked.Paths), name)
            ?? throw SiriException.BadInput($"there is no tracked file {name}", Names.Suggest(paths, name, "files with conflicts"));
    }
}
