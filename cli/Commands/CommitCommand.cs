using System.CommandLine;
using Dset.Parsing;
using Dset.Rendering;
using Siri.Versioning;
using Siri.Versioning.Operations;

namespace Dset.Commands;

internal sealed class CommitCommand : DsetCommand
{
    private readonly Argument<string[]> paths;
    private readonly Option<string[]> message;
    private readonly Option<bool> amend, allowEmpty, noVerify, quiet;

    public CommitCommand()
        : base("commit", "Record the tracked files as they now are. There is no staging area.",
            "dset commit -m \"Fix March prices\"", "dset commit -m \"Only the orders\" orders.csv", "dset commit --amend")
    {
        paths = this.Words("PATH", "Record only these.");
        message = this.Texts("--message", "MSG", "What changed. Each further one is a paragraph.", "-m");
        amend = this.Flag("--amend", "Replace the last commit, keeping its message unless one is given.");
        allowEmpty = this.Flag("--allow-empty", "Commit even if nothing has changed.");
        noVerify = this.Flag("--no-verify", "Record a table that no longer parses, as text. It keeps its key and settings.", "-n");
        quiet = this.Flag("--quiet", "Print nothing.", "-q");
        this.Flag("--all", "Accepted, as in Git; every tracked change is recorded anyway.", "-a");
        this.Flag("--no-edit", "Accepted, as in Git; no editor is ever opened.");
    }

    public override int Run(Session session)
    {
        var options = new CommitOptions
        {
            Paths = session[paths] is { Length: > 0 } named ? named : null,
            Amend = session[amend],
            AllowEmpty = session[allowEmpty],
            NoVerify = session[noVerify],
        };
        Commit commit =
            session.Repository.CommitFiles(session[message].Length == 0 ? null : string.Join("\n\n", session[message]), options);
        if (!session[quiet])
            CommitText.WriteMade(session.Out, session.Repository, commit);
        return 0;
    }
}
