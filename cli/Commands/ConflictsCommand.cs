using System.CommandLine;
using Dset.Parsing;
using Dset.Rendering;
using Siri.Tables.Merging;
using Siri.Versioning.Merging;

namespace Dset.Commands;

internal sealed class ConflictsCommand : DsetCommand
{
    private readonly ConflictFilter filter;
    private readonly Option<bool> stat;
    private readonly Option<string?> format;

    public ConflictsCommand()
        : base("conflicts", "List the open merge's conflicts.",
            "dset conflicts", "dset conflicts orders --column price --format json")
    {
        filter = new ConflictFilter(this);
        stat = this.Flag("--stat", "Count them by table, kind and column.");
        format = this.Format();
    }

    public override int Run(Session session)
    {
        OpenMerge? merge = OpenMerge.Of(session.Repository);
        List<Conflict> conflicts = filter.From(session, merge)(merge?.Conflicts ?? []);
        if (session[format] == "json")
            return session.Out.JsonList(conflicts, ConflictText.WriteJson);
        session.Page();
        if (conflicts.Count == 0)
        {
            session.Terminal.Notice("there are no conflicts");
        }
        else if (session[stat])
        {
            Grid.Write(session.Out, ["table", "kind", "column", "conflicts"],
                conflicts.CountBy(conflict => (conflict.Table, conflict.Kind, conflict.Column))
                .Select(group =>
                    new[] { group.Key.Table, ConflictText.Name(group.Key.Kind), group.Key.Column ?? "", $"{group.Value:N0}" }));
        }
        else
        {
            ConflictText.WriteList(session.Out, conflicts);
        }
        return 0;
    }
}
