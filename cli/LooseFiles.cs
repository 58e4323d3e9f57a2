using Siri.Store;
using Siri.Store.Files;
using Siri.Tables;
using Siri.Tables.Reading;
using Siri.Versioning.Operations;

namespace Dset;

/// <summary>Reads and writes files that are named on the command line and are in no repository's care.</summary>
internal static class LooseFiles
{
    public static Stream OpenStream(Session session, string typed)
    {
        string path = session.FullPath(typed);
        return FileStamp.Of(path, followLinks: true) is null or { Type: FileType.Folder }
            ? throw SiriException.BadInput($"there is no file {typed}", "check the name, and the folder you are in")
            : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
    }

    /// <summary>Opens a file, or takes in whatever a pipe gives.</summary>
    /// <param name="session">The session.</param>
    /// <param name="bench">Where to keep what a pipe gives.</param>
    /// <param name="typed">The file.</param>
    /// <param name="nameLike">Another version, whose extension serves if this one's says nothing, as with orders.csv.bak.</param>
    public static LooseFile Open(Session session, Workbench bench, string typed, string nameLike)
    {
        string name =
            FileReader.IsNamedAsTable(typed) || !FileReader.IsNamedAsTable(nameLike) ? typed : $"{typed} as {Path.GetExtension(nameLike)}";
        using Stream stream = OpenStream(session, typed);
        return new LooseFile(name,
            stream.CanSeek ? session.Host.Files.TryOpen(session.FullPath(typed))! : ImportSource.From(typed, stream, bench.Scratch).Bytes);
    }

    /// <summary>Writes to a file in one step, or to the output if none is named.</summary>
    public static void Write(Session session, string? typed, bool replace, IEnumerable<ReadOnlyMemory<byte>> blocks)
    {
        if (typed is null or "-")
        {
            session.Out.Bytes(blocks);
            return;
        }
        string path = session.FullPath(typed);
        FileStamp? present = FileStamp.Of(path, followLinks: true);
        if (present is { Type: FileType.Special })
        {
            using var device = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            foreach (ReadOnlyMemory<byte> block in blocks)
                device.Write(block.Span);
            return;
        }
        if (present is { Type: FileType.Folder } || !Directory.Exists(Path.GetDirectoryName(path)))
            throw SiriException.BadInput($"{typed} cannot be written", "name a file in a folder that exists");
        if (present is not null && !replace)
            throw SiriException.Refused($"{typed} exists already", "name a new file, or replace it with --force");
        path = present is null ? path : File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName ?? path;
        using var file = new TemporaryFile(session.Host.Files, Path.GetDirectoryName(path)!);
        foreach (ReadOnlyMemory<byte> block in blocks)
            file.Content.Append(block.Span);
        if (present is not null && !OperatingSystem.IsWindows())
            File.SetUnixFileMode(file.Path, File.GetUnixFileMode(path));
        file.Content.Sync();
        file.MoveTo(path);
    }
}
