using Siri.Store;
using Siri.Store.Files;
using Siri.Store.Objects;
using Siri.Tables;
using Siri.Tables.Merging;
using Lib = LibGit2Sharp;

namespace Siri.Interop.Git;

/// <summary>
/// A file at which a Git merge has stopped, merged again from the three stages in Git's index. Answers to some of its conflicts are kept
/// in Git's folder until the rest are given, and count only while the working file is still what they produced.
/// </summary>
internal sealed class UnmergedFile
{
    private readonly Lib.Repository git;
    private readonly Three<Lib.IndexEntry?> stages;
    private readonly string answersFile;
    private Three<FileVersion?> versions;
    private Dictionary<string, Resolution> answers = [];

    private UnmergedFile(Lib.Repository git, Lib.Conflict conflict)
    {
        (this.git, stages) = (git, new(conflict.Ancestor, conflict.Ours, conflict.Theirs));
        Path = (stages.Ours ?? stages.Theirs ?? stages.Base)!.Path;
        OnDisk = System.IO.Path.GetFullPath(Path, Root);
        string name = $"{stages.Base?.Id} {stages.Ours?.Id} {stages.Theirs?.Id} {Path}";
        answersFile = System.IO.Path.Join(git.Info.Path, $"dset-answers-{Hash.Of(System.Text.Encoding.UTF8.GetBytes(name)).Short}");
    }

    /// <summary>From the top of the working folder.</summary>
    public string Path { get; }

    public string OnDisk { get; }

    /// <summary>Whether the working file is something other than what the merge and the answers so far make it.</summary>
    public bool IsEdited { get; private set; }

    private string Root => git.Info.WorkingDirectory;

    public static T Around<T>(string folder, Func<List<UnmergedFile>, T> work) =>
        GitAccess.Around(folder, git => work([.. git.Index.Conflicts.Select(conflict => new UnmergedFile(git, conflict))]));

    /// <summary>Reads the stages. Returns why they cannot be merged by cell, or null if they can.</summary>
    public string? Load(Workbench bench)
    {
        if (stages.Ours is null || stages.Theirs is null)
            return "one side deleted or renamed it";
        if (!stages.All(stage => stage is null || new GitFile(stage.Mode, stage.Id).Obstacle(Path) is null))
            return "it is not an ordinary file";
        var reader = new GitVersions(bench, Path, GitProgram.OptionsFor(Root, Path));
        Stream Open(Lib.IndexEntry? stage) => stage is null ? Stream.Null : git.BlobOf(stage.Id).GetContentStream();
        versions = reader.ReadSides(stages.Select<Func<Stream>>(stage => () => Open(stage)));
        if (!versions.All(version => version is not PlainFile))
            return "it is not a table";

        // Ids are compared as well as bytes, because Git may convert line ends between its index and the working file.
        string? working = FileStamp.Of(OnDisk) is { Type: FileType.Regular } ? GitProgram.IdOfWorkingFile(Root, Path) : null;
        bool MakesWorkingFile()
        {
            using MergedFile merged = Merge();
            return working is not null && (IsOnDisk(merged) || BlobOf(merged) == working);
        }

        IsEdited = working != stages.Ours.Id.Sha && !MakesWorkingFile();
        for (var reading = new ByteReader(IsEdited && File.Exists(answersFile) ? File.ReadAllBytes(answersFile) : []); !reading.AtEnd;)
            answers[reading.Text()] = Resolution.Read(ref reading);
        IsEdited = IsEdited && (answers.Count == 0 || !MakesWorkingFile());
        answers = IsEdited ? [] : answers;
        return null;
    }

    /// <summary>The merge as it stands, with <paramref name="favour"/> settling whatever has no answer.</summary>
    public MergedFile Merge(Resolution? favour = null) =>
        new FileMerge(Path, conflict => answers.GetValueOrDefault(conflict.Identity) ?? favour).Run(versions);

    public void Answer(Conflict conflict, Resolution answer) => answers[conflict.Identity] = answer;

    /// <summary>Writes the working file, and stages it if no conflict is left. Returns those that are.</summary>
    public IReadOnlyList<Conflict> Save(IFileSystem files, Resolution? favour = null)
    {
        using MergedFile merged = Merge(favour);
        if (merged.Conflicts.Count > 0)
        {
            var output = new ByteWriter();
            foreach ((string identity, Resolution answer) in answers)
            {
                output.Text(identity);
                answer.Write(output);
            }
            Replace(files, answersFile, stream => stream.Write(output.Written));
        }
        Replace(files, OnDisk, stream => GitProgram.WriteForCheckout(Root, Path, BlobOf(merged), stream));
        if (merged.Conflicts.Count == 0)
        {
            GitProgram.Stage(Root, Path);
            files.Delete(answersFile);
        }
        return merged.Conflicts;
    }

    private static void Replace(IFileSystem files, string path, Action<Stream> write)
    {
        files.CreateFolder(System.IO.Path.GetDirectoryName(path)!);
        using var file = new TemporaryFile(files, System.IO.Path.GetDirectoryName(path)!);
        using (var stream = new FileStream(file.Path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete))
            write(stream);
        if (!OperatingSystem.IsWindows() && File.Exists(path))
            File.SetUnixFileMode(file.Path, File.GetUnixFileMode(path));
        file.Content.Sync();
        file.MoveTo(path);
    }

    private bool IsOnDisk(MergedFile merged)
    {
        using IReadableFile? file = OsFileSystem.Instance.TryOpen(OnDisk);
        return file is not null && merged.Version!.Matches(file);
    }

    private string BlobOf(MergedFile merged) => git.ObjectDatabase.WriteBlob(merged.Version!).Sha;
}
