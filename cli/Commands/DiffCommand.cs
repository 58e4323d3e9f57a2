using System.CommandLine;
using Dset.Parsing;
using Dset.Rendering;
using Siri.Tables;
using Siri.Tables.Diffing;
using Siri.Tables.Diffing.Trimming;
using Siri.Tables.Reading;
using Siri.Versioning;
using Siri.Versioning.History;
using Siri.Versioning.Operations;
using Siri.Versioning.Working;

namespace Dset.Commands;

internal sealed class DiffCommand : DsetCommand
{
    private readonly Argument<string[]> words;
    private readonly Option<bool> stat, namesOnly, exitCode, dataOnly, quiet, noIndex;
    private readonly Option<string?> format;
    private readonly ReadingFlags reading;

    public DiffCommand()
        : base("diff", "Show which rows and cells differ: from the last commit or REV to the working files, or between two revisions.",
            "dset diff", "dset diff main cleanup --stat", "dset diff HEAD~1 HEAD --format json -- orders.csv",
            "dset diff --no-index old.csv new.csv --key id")
    {
        words = this.Words("REV", "None, one or two revisions. A...B is what B did since they parted. Words after -- are paths.");
        stat = this.Flag("--stat", "Count the changes, by column, instead of listing them.");
        namesOnly = this.Flag("--name-only", "List only the files that differ.");
        exitCode = this.Flag("--exit-code", "Exit with 1 if any file differs.");
        dataOnly = this.Flag("--ignore-layout", "Leave out tables that were only re-sorted or re-saved.");
        quiet = this.Flag("--quiet", "Print nothing; implies --exit-code.", "-q");
        format = this.Format("text", "json", "daff", "html");
        noIndex = this.Flag("--no-index", "Compare two files, with no repository. The options below say how to read them.");
        reading = new ReadingFlags(this);
    }

    public override int Run(Session session)
    {
        if (!session[noIndex] && reading.From(session) != new TableOptions())
            throw session.Usage("options that say how to read a file go with --no-index; for a tracked file, give them to dset add");
        List<FileDiff> files =
            [.. (session[noIndex] ? Loose(session) : InRepository(session)).Where(file => !session[dataOnly] || file.ChangesData)];
        session.Page();
        if (session[namesOnly] && !session[quiet])
            files.ForEach(file => session.Out.Line(file.Path));
        else if (!session[quiet])
            session.Out.WriteDiffs(Released(files), session[format], session[stat]);
        return (session[exitCode] || session[quiet]) && files.Count > 0 ? 1 : 0;
    }

    // A diff keeps the rows that it has matched, so each is made anew and let go once it is written.
    private static IEnumerable<FileDiff> Released(List<FileDiff> files) =>
        files.Count == 1 ? files : files.Select(file => new FileDiff(file.OldPath, file.Path, file.Before, file.After));

    private IEnumerable<FileDiff> InRepository(Session session)
    {
        Repository repository = session.Repository;
        RevisionsAndPaths given = RevisionsAndPaths.From(session, words);
        Commit Named(string revision) => repository.Resolve(revision.Length == 0 ? Slots.Head : revision);
        (Commit? from, Commit? to) = given.Revisions switch
        {
            [] => (repository.Head, null),
            [string range] when range.Split("...") is [string a, string b] =>
                (repository.Ancestry.MergeBases([Named(a).Id], [Named(b).Id]).FirstOrDefault(), Named(b)),
            [string range] when range.Split("..") is [string a, string b] => (Named(a), Named(b)),
            [string a] => (Named(a), null),
            [string a, string b] => (Named(a), (Commit?)Named(b)),
            _ => throw session.Usage($"dset diff takes two revisions at most, and {given.Revisions[2]} is not a tracked file"),
        };
        Tree before = repository.TreeOf(from), tracked = to is null ? repository.Tracked : Tree.Empty;
        IEnumerable<string> WorkingPaths() =>
            given.Paths.Length == 0 ? tracked.Paths : repository.Select(tracked.Paths.Concat(before.Paths), given.Paths);
        Tree after = to is not null ? repository.TreeOf(to) : repository.Snapshot(WorkingPaths(), Unreadable.Compare);
        return given.Filter(repository, before, after).Select(change => change.ToDiff(repository));
    }

    private IEnumerable<FileDiff> Loose(Session session)
    {
        if (session[words] is not [string first, string second])
            throw session.Usage("dset diff --no-index takes two files");
        Workbench bench = session.LooseBench();
        TableOptions options = reading.From(session);
        using LooseFile old = LooseFiles.Open(session, bench, first, nameLike: second);
        using LooseFile now = LooseFiles.Open(session, bench, second, nameLike: first);

        // A daff patch shows unchanged rows too.
        TrimmedPair? trimmed = session[format] == "daff" ? null : TrimmedPair.TryRead(bench, old, now, options);
        List<FileVersion> versions = trimmed is null
            ? LooseVersions.ReadToCompare(bench, options, old, now)
            : [trimmed.Before, trimmed.After];
        (FileVersion before, FileVersion after) = (versions[0], versions[1]);
        return before.HasSameBytes(after) ? [] : [new FileDiff(second, second, before, after)];
    }
}
