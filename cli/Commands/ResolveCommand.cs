using System.CommandLine;
using Dset.Parsing;
using Dset.Prompts;
using Dset.Rendering;
using Siri.Store;
using Siri.Tables.Merging;
using Siri.Versioning.Merging;

namespace Dset.Commands;

internal sealed class ResolveCommand : DsetCommand
{
    private readonly ConflictFilter filter;
    private readonly Option<bool> ours, theirs, common, edited;
    private readonly Option<string?> value, guide;
    private readonly Option<string[]> keepBoth;

    public ResolveCommand()
        : base("resolve",
            "Settle the open merge's conflicts. With no answer given it prompts for each, and commits the merge once all are settled.",
            "dset resolve", "dset resolve orders --column price --theirs", "dset resolve orders A-17 --column price --value 1.80")
    {
        filter = new ConflictFilter(this);
        ours = this.Flag("--ours", "Keep our side.");
        theirs = this.Flag("--theirs", "Take their side.");
        common = this.Flag("--base", "Go back to what it was before either side changed it.");
        value = this.Text("--value", "V", "Use this value.");
        keepBoth = this.Texts("--keep-both", "KEY",
            "Where both sides added a row, keep theirs too, under this key. Give it once for each column of the key, and without a KEY if "
            + "the table has none.");
        keepBoth.Arity = ArgumentArity.ZeroOrMore;
        guide = this.Text("--by", "WHAT", "Where a side gave keys to other rows, match rows by their other cells, or by the key.");
        guide.AcceptOnlyFromAmong("cells", "key");
        edited = this.Flag("--edited", "Take the file as it now stands.");
    }

    public override int Run(Session session)
    {
        OpenMerge merge = OpenMerge.Required(session.Repository);
        Func<IEnumerable<Conflict>, List<Conflict>> pick = filter.From(session, merge);
        List<Conflict> wanted = pick(merge.Conflicts.Where(conflict => session[guide] is null || conflict.Kind == ConflictKind.Key));
        if (wanted.Count == 0)
        {
            throw SiriException.Refused(merge.Conflicts.Count == 0 ? "no conflict is left" : "no open conflict matches that",
                merge.Conflicts.Count == 0 ? $"commit the result (dset {merge.Command} --continue)" : "see what is open (dset conflicts)");
        }
        if (session.OneOf(ours, theirs, common, value, keepBoth, guide, edited) is null)
            return MergeFlow.Prompt(session, pick);

        Resolution? answer = Answer(session);
        int left = session.Repository.Settle(wanted.ConvertAll(conflict => (conflict, answer))).Count;
        session.Out.Line($"Settled {Wording.Count(wanted.Count, "conflict")}; "
            + (left == 0 ? $"none is left (dset {merge.Command} --continue)" : $"{left:N0} left"));
        return 0;
    }

    // Null takes the file as it stands.
    private Resolution? Answer(Session session) => session[edited] ? null
        : session[ours] ? Resolution.Ours
        : session[theirs] ? Resolution.Theirs
        : session[common] ? Resolution.Base
        : (session[value] ?? session[guide]) is string typed ? Resolution.Value(typed)
        : Resolution.KeepBoth(session[keepBoth]);
}
