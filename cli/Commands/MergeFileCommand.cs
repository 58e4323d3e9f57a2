using System.CommandLine;
using Dset.Parsing;
using Dset.Prompts;
using Dset.Rendering;
using Siri.Store;
using Siri.Store.Files;
using Siri.Tables;
using Siri.Tables.Merging;
using Siri.Tables.Reading;

namespace Dset.Commands;

internal sealed class MergeFileCommand : DsetCommand
{
    private readonly Argument<string> common, ours, theirs;
    private readonly Option<string?> file;
    private readonly Option<bool> print, force;
    private readonly MergeFlow flow;
    private readonly ReadingFlags reading;

    public MergeFileCommand()
        : base("merge-file",
            "Merge three files by cell, with no repository. "
                + "As in Git, the result replaces OURS; where there are conflicts it has our side.",
            "dset merge-file base.csv ours.csv theirs.csv --key id",
            "dset merge-file base.csv ours.csv theirs.csv -o merged.csv --interactive")
    {
        common = this.Word("BASE", "The version that both sides started from.");
        ours = this.Word("OURS", "Our version.");
        theirs = this.Word("THEIRS", "Their version.");
        file = this.Text("--output", "FILE", "Write the result to a new file instead.", "-o");
        print = this.Flag("--stdout", "Print the result instead.", "-p");
        force = this.Flag("--force", "Replace FILE if it exists.", "-f");
        flow = new MergeFlow(this);
        reading = new ReadingFlags(this);
    }

    public override int Run(Session session)
    {
        session.OneOf(file, print);
        using MergedFile merged = Merge(session, flow, session[ours], ReadVersions(session));
        LooseFiles.Write(session, session[print] ? null : session[file] ?? session[ours], session[force] || session[file] is null,
            merged.Bytes?.Blocks() ?? merged.Version!.Bytes());
        if (merged.Conflicts.Count == 0)
            return 0;
        ConflictText.WriteList(session.Terminal.Error, merged.Conflicts);
        throw SiriException.Refused(
            $"{Wording.Count(merged.Conflicts.Count, "conflict")}; the result has our side of each, and everything else merged",
            "edit those cells in the result, or merge the same three files with --interactive, --ours or --theirs");
    }

    /// <summary>Merges loose files, prompting for conflicts if the flags and the terminal say so.</summary>
    public static MergedFile Merge(Session session, MergeFlow flow, string name, Three<FileVersion?> versions)
    {
        Resolution? favour = flow.Favour(session);
        MergedFile merged = new FileMerge(name, _ => favour).Run(versions);
        var answers = new Dictionary<string, Resolution?>();

        // An answer can bring other conflicts to light, as saying what to match rows by does.
        for (bool goesOn = flow.Prompts(session); goesOn && merged.Conflicts.Count > 0;)
        {
            using MergedFile asked = merged;
            var prompts =
                new ConflictPrompts(session.Terminal, context: null, (conflict, answer) => answer.Objection(conflict, asked.Version));
            goesOn = prompts.AskAbout(asked.Conflicts);
            prompts.Answers.ForEach(each => answers[each.Conflict.Identity] = each.Resolution);
            merged = new FileMerge(name, conflict => answers.GetValueOrDefault(conflict.Identity)).Run(versions);
        }
        return merged;
    }

    private Three<FileVersion?> ReadVersions(Session session)
    {
        Workbench bench = session.LooseBench();
        using LooseFile commonFile = LooseFiles.Open(session, bench, session[common], nameLike: session[ours]);
        using LooseFile ourFile = LooseFiles.Open(session, bench, session[ours], nameLike: session[common]);
        using LooseFile theirFile = LooseFiles.Open(session, bench, session[theirs], nameLike: session[common]);
        List<FileVersion> versions = LooseVersions.ReadToMerge(bench, reading.From(session), commonFile, ourFile, theirFile);
        return new Three<FileVersion?>(versions[0].Length == 0 ? null : versions[0], versions[1], versions[2]);
    }
}
