using System.CommandLine;
using Dset.Parsing;
using Dset.Rendering;
using Siri.Store;
using Siri.Tables.Merging;
using Siri.Versioning;
using Siri.Versioning.Merging;

namespace Dset.Prompts;

/// <summary>The flags that every merging command has, and what follows a merge: its report, and prompts if it has conflicts.</summary>
internal sealed class MergeFlow(Command command)
{
    private const int ConflictsShown = 10;

    private readonly Option<bool> ours = command.Flag("--ours", "Settle every conflict our way. The rest is still merged.");
    private readonly Option<bool> theirs = command.Flag("--theirs", "Settle every conflict their way.");
    private readonly Option<bool> interactive =
        command.Flag("--interactive", "Prompt for each conflict, even when not on a terminal.", "-i");
    private readonly Option<bool> silent = command.Flag("--no-interactive", "Leave conflicts open, even on a terminal.");

    /// <summary>Prompts for some of the open merge's conflicts, and commits it if that settles them all. Returns the exit code.</summary>
    public static int Prompt(Session session, Func<IEnumerable<Conflict>, List<Conflict>> pick)
    {
        Repository repository = session.Repository;
        OpenMerge merge = OpenMerge.Required(repository);
        while (pick(merge.Conflicts) is { Count: > 0 } wanted)
        {
            OpenMerge asked = merge;
            var prompts = new ConflictPrompts(session.Terminal, new ConflictContext(repository, merge),
                (conflict, answer) => Resolving.Objection(repository, asked, conflict, answer));
            void Keep()
            {
                session.Terminal.OnInterrupt = null;
                if (prompts.Answers.Count > 0)
                    repository.Settle(prompts.Answers);
            }

            session.Terminal.OnInterrupt = Keep;
            bool answeredAll = prompts.AskAbout(wanted);
            Keep();
            merge = OpenMerge.Required(repository);
            if (!answeredAll)
                break;
        }
        if (merge.Conflicts.Count > 0)
            throw StillOpen(merge);
        CommitText.WriteMade(session.Out, repository, repository.ContinueMerge());
        return 0;
    }

    public Resolution? Favour(Session session) =>
        session.OneOf(ours, theirs, interactive) is var given && given == ours ? Resolution.Ours
            : given == theirs ? Resolution.Theirs : null;

    public bool Prompts(Session session) =>
        session.OneOf(interactive, silent) is var given && (given == interactive || (given is null && session.Terminal.IsInteractive));

    /// <summary>Runs a merge and sees it through. Returns the exit code.</summary>
    public int Run(Session session, Func<Resolution?, MergeResult> merge)
    {
        Repository repository = session.Repository;
        (Commit? before, bool prompts) = (repository.Head, Prompts(session));
        MergeResult result = merge(Favour(session));
        switch (result.Status)
        {
            case MergeStatus.UpToDate:
                session.Out.Line("Already up to date.");
                return 0;
            case MergeStatus.FastForward:
                session.Out.Line($"Fast-forward to {result.Commit!.Id.Short} {result.Commit.Subject}");
                session.Out.WriteChanged(repository, repository.TreeOf(before), repository.TreeOf(result.Commit));
                return 0;
            case MergeStatus.Merged:
                CommitText.WriteMade(session.Out, repository, result.Commit!);
                return 0;
            case MergeStatus.Conflicts when prompts:
                return Prompt(session, Enumerable.ToList);
            default:
                ConflictText.WriteList(session.Out, result.Conflicts.Take(ConflictsShown));
                throw StillOpen(OpenMerge.Required(repository));
        }
    }

    private static SiriException StillOpen(OpenMerge merge) => SiriException.Refused(
        $"the {merge.Command} of {merge.Label} is open, with {Wording.Count(merge.Conflicts.Count, "conflict")}; everything else is merged",
        $"list them (dset conflicts) and answer them (dset resolve),\nor drop the {merge.Command} (dset {merge.Command} --abort)");
}
