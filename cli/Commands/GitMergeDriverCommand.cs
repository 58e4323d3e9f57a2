using System.CommandLine;
using Dset.Parsing;
using Dset.Rendering;
using Siri.Interop.Git;
using Siri.Store;
using Siri.Store.Files;
using Siri.Tables;
using Siri.Tables.Merging;

namespace Dset.Commands;

internal sealed class GitMergeDriverCommand : DsetCommand
{
    private const int ConflictsShown = 10;

    private readonly Argument<string> common, ours, theirs, path;
    private readonly Option<bool> bases;

    public GitMergeDriverCommand()
        : base("merge-driver", "What git merge runs for a table that both sides changed.",
            "dset git merge-driver -- BASE OURS THEIRS orders.csv")
    {
        common = this.Word("BASE", "The version that both sides started from.");
        ours = this.Word("OURS", "Our version, which the result replaces.");
        theirs = this.Word("THEIRS", "Their version.");
        path = this.Word("PATH", "The file's path in the repository.");
        bases = this.Flag("--bases",
            "The sides are merge bases. Where they conflict the older value stands, so that the real merge asks again.");
    }

    public override int Run(Session session)
    {
        (string folder, string name) = (session.Host.CurrentFolder, session[path]);
        var files = new Three<string>(session[common], session[ours], session[theirs]);
        var reader = new GitVersions(session.LooseBench(), name, GitProgram.OptionsFor(folder, name));
        Three<FileVersion?> versions = reader.ReadSides(files.Select<Func<Stream>>(file => () => LooseFiles.OpenStream(session, file)));
        bool areTables = versions.All(version => version is not PlainFile);
        using MergedFile merged = new FileMerge(name, _ => session[bases] && areTables ? Resolution.Base : null).Run(versions);

        // In text, people expect Git's markers.
        if (!areTables && merged.Conflicts.Count > 0)
            return GitProgram.MergeLines(folder, files.Base, files.Ours, files.Theirs) ? 0 : 1;
        LooseFiles.Write(session, files.Ours, replace: true, merged.Bytes?.Blocks() ?? merged.Version?.Bytes() ?? []);
        if (merged.Conflicts.Count == 0)
            return 0;
        ConflictText.WriteList(session.Terminal.Error, merged.Conflicts.Take(ConflictsShown));
        throw SiriException.Refused(
            $"{name} has {Wording.Count(merged.Conflicts.Count, "conflict")}; "
                + "it holds our side of each, with no markers, and everything else merged",
            "answer them (dset git resolve), or edit those cells and stage the file (git add)");
    }
}
