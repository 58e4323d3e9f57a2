using System.CommandLine;
using Dset.Parsing;
using Dset.Rendering;
using Siri.Versioning;
using Siri.Versioning.History;
using Siri.Versioning.Sharing;

namespace Dset.Commands;

internal sealed class CloneCommand : DsetCommand
{
    private readonly Argument<string> url, folder;
    private readonly Option<string?> branch;
    private readonly Option<bool> bare, lazy;

    public CloneCommand()
        : base("clone", "Copy a repository, and check its files out.",
            "dset clone /shared/orders", "dset clone http://localhost:7411 orders --branch cleanup",
            "dset clone s3://team-data/orders --lazy")
    {
        url = this.Word("URL", "The repository to copy: a folder, http://HOST:PORT or s3://BUCKET/PREFIX.");
        folder = this.OptionalWord("DIR", "A new or empty folder; named after the repository if left out.");
        branch = this.Text("--branch", "NAME", "The branch to check out.", "-b");
        bare = this.Flag("--bare", "Make a copy with no working files.");
        lazy = this.Flag("--lazy", "Take only the commits. Rows are fetched as they are read, and dset restore PATH brings a file.");
    }

    public override int Run(Session session)
    {
        CloneKind kind = session.OneOf(bare, lazy) is null ? CloneKind.Full : session[bare] ? CloneKind.Bare : CloneKind.Lazy;
        string target = session.Optional(folder) ?? NameFor(session[url], session.Host.CurrentFolder);
        if (target is "" or "." or ".." && session.Optional(folder) is null)
            throw session.Usage("name a folder to clone into");
        Repository repository = session.Adopt(Cloning.Clone(session[url], session.FullPath(target), session.Host, kind, session[branch]));
        string? current = repository.State.CurrentBranch();
        session.Out.Line(kind == CloneKind.Lazy
            ? $"Cloned into {target}, on branch {current}, with no files (dset tables, dset restore PATH)"
            : $"Cloned into {target}: {Wording.Count(repository.Tracked.Entries.Count, "file")} on branch {current}");
        return 0;
    }

    // The last part of the path, or for a server's root its host.
    private static string NameFor(string typed, string currentFolder)
    {
        var remote = RemoteUrl.Parse(typed, currentFolder);
        string last = Path.GetFileName((remote.Kind == RemoteKind.Folder ? typed : remote.Place).TrimEnd('/', '\\'));
        if (remote.Kind == RemoteKind.Http && new Uri(remote.Place) is { AbsolutePath: "/" } root)
            return root.Host;
        return last.EndsWith(".dset", StringComparison.Ordinal) ? last[..^".dset".Length] : last;
    }
}
