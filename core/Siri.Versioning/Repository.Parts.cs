using Siri.Store;
using Siri.Store.Files;
using Siri.Store.Scratch;
using Siri.Store.States;
using Siri.Tables;
using Siri.Versioning.History;
using Siri.Versioning.Settings;
using Siri.Versioning.Sharing;
using Siri.Versioning.Working;

namespace Siri.Versioning;

// How a repository is found and made, and the parts that operations work with.
public sealed partial class Repository
{
    private const int TreesKept = 8;

    private readonly FolderStorage storage;
    private readonly Dictionary<Hash, Tree> trees = [];
    private readonly LazyObjects? lazy;
    private WorkingFolder? working;

    private Repository(string folder, string metadataFolder, RepositoryHost host)
    {
        (Folder, MetadataFolder, Host) = (folder, metadataFolder, host);
        Config = new Configuration(host.Files, metadataFolder, host.Environment);
        storage = new FolderStorage(host.Files, metadataFolder);
        State latest = new StateLog(storage).TryReadLatest()
            ?? throw SiriException.BadInput($"the repository in {folder} was never finished", "run dset init there again");
        Store = new ObjectStore(storage, new ScratchSpace(metadataFolder, Config.MemoryBudget), latest);
        Bench = new Workbench(Store, Store.Scratch) { Notice = host.Notice, Progress = host.Progress };
        Paths = new TreePaths(folder, host.CurrentFolder);
        if (latest.LazyOrigin() is string origin)
            (Store.IsPartial, Store.FetchMissing) = (true, (lazy = new LazyObjects(this, origin)).Fetch);
    }

    internal RepositoryHost Host { get; }

    internal string MetadataFolder { get; }

    internal string CurrentFolder => Host.CurrentFolder;

    internal IFileSystem Files => Host.Files;

    internal Configuration Config { get; }

    internal ObjectStore Store { get; }

    /// <summary>Where to read and write objects.</summary>
    internal IObjectStore Objects => Bench.Objects;

    internal State State => Store.State;

    internal Workbench Bench { get; }

    internal TreePaths Paths { get; }

    internal Ancestry Ancestry => new(Objects);

    internal bool IsBare => Folder == MetadataFolder;

    internal WorkingFolder Working => working ??= IsBare
        ? throw SiriException.BadInput($"{Folder} is a bare repository, which has no working files",
            $"work in a clone (dset clone {Tables.Text.Shell.Quote(Folder)})")
        : new WorkingFolder(Files, Paths, Bench, (path, latest) => LastTable.Behind(this, Head, path, latest))
        {
            IsSparse = Store.IsPartial,
        };

    /// <summary>The tracked files, each as it was when last added or committed.</summary>
    internal Tree Tracked => State[Slots.Tracked].Id is { IsNone: false } id ? LoadTree(id) : TreeOf(Head);

    internal static State FirstState(bool isBare) =>
        new State().With(Slots.Head, Slots.FirstBranch).With(Slots.Bare, isBare ? "yes" : null);

    /// <summary>Whether a bare repository can be made in a folder: it is missing, or holds at most what an unfinished one left.</summary>
    internal static bool IsVacant(string folder) =>
        !Path.Exists(folder) || (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder)
            .All(entry =>
                Path.GetFileName(entry) is FolderStorage.PacksFolderName or FolderStorage.StatesFolderName or "lost+found" or ".DS_Store"));

    /// <summary>The nearest folder, from <paramref name="start"/> upwards, that has a repository or is a bare one.</summary>
    internal static string? Discover(string start)
    {
        for (string? folder = start; folder is not null; folder = Path.GetDirectoryName(folder))
        {
            if (Directory.Exists(Path.Combine(folder, TreePaths.MetadataFolder))
                || (FolderStorage.IsRepository(folder) && Path.GetFileName(folder) != TreePaths.MetadataFolder
                && new FolderStorage(OsFileSystem.Instance, folder).ListStates().Count > 0))
            {
                return folder;
            }
        }
        return null;
    }

    /// <summary>Opens the repository that the host's current folder is in, and leaves its working files alone.</summary>
    internal static Repository OpenToRead(RepositoryHost host)
    {
        string folder = Discover(host.CurrentFolder) ?? throw SiriException.BadInput($"{host.CurrentFolder} is not in a dset repository",
            "start one here (dset init), or copy one (dset clone URL)");
        string inner = Path.Combine(folder, TreePaths.MetadataFolder);
        return new Repository(folder, Directory.Exists(inner) ? inner : folder, host);
    }

    /// <summary>
    /// Opens the repository that the host's current folder is in, and finishes any update of its files that was cut short.
    /// </summary>
    internal static Repository Open(RepositoryHost host)
    {
        Repository repository = OpenToRead(host);
        try
        {
            Operations.Transaction.FinishInterrupted(repository);
        }
        catch (Exception error) when (error.IsFileError() || error is SiriException)
        {
            // History can still be read. Whatever needs the files will try again, and report why it cannot.
        }
        return repository;
    }

    /// <summary>Makes a repository, or opens the one that is there.</summary>
    internal static Repository Init(string folder, bool bare, RepositoryHost host)
    {
        // A repository made inside a bare one would hide it from everyone who shares it.
        bare |= Discover(folder) == folder && !Directory.Exists(Path.Combine(folder, TreePaths.MetadataFolder));
        string metadata = bare ? folder : Path.Combine(folder, TreePaths.MetadataFolder);
        if (File.Exists(folder) || (bare && !FolderStorage.IsRepository(folder) && !IsVacant(folder)))
            throw SiriException.BadInput($"{folder} is not an empty folder", "name a new or empty folder");
        var storage = new FolderStorage(host.Files, metadata);
        var log = new StateLog(storage);
        if (log.TryReadLatest() is null)
        {
            storage.CreateFolders(bare);
            log.TryAppend(FirstState(bare));
        }

        // Git, should the folder be one of its repositories too, is told to leave this one alone.
        if (!bare && !File.Exists(Path.Combine(metadata, ".gitignore")))
            File.WriteAllText(Path.Combine(metadata, ".gitignore"), "*\n");
        return new Repository(folder, metadata, host);
    }

    internal Commit Load(Hash commit) => Versioning.Commit.Load(Objects, commit);

    internal FileVersion Load(TreeEntry entry) => FileVersion.Load(Bench, entry.Id);

    /// <summary>The empty tree for no commit.</summary>
    internal Tree TreeOf(Commit? commit) => commit is null ? Tree.Empty : LoadTree(commit.TreeId);

    private Tree LoadTree(Hash id)
    {
        lock (trees)
        {
            if (trees.Count > TreesKept)
                trees.Clear();
            return trees.TryGetValue(id, out Tree? tree) ? tree : trees[id] = Tree.Load(Objects, id);
        }
    }

    private static RepositoryHost HostAt(string folder) => new(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)));

    // Each public call starts from the latest state, with nothing left over from a call that failed.
    private Repository Fresh()
    {
        Store.Refresh();
        return this;
    }
}
