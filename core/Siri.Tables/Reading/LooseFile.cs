using Siri.Store.Files;

namespace Siri.Tables.Reading;

/// <summary>An open file that is in no repository, and the name that says how to read it.</summary>
internal sealed record LooseFile(string Name, IReadableFile Content) : IDisposable
{
    public FileVersion Read(Workbench bench, TableOptions options) => new FileReader(bench, Name, options).Read(Content);

    /// <summary>Reads it as the next version of another, which keeps detection and the key the same.</summary>
    public FileVersion ReadLike(FileVersion other) => new FileReader(other.Bench, Name, other.Options, other).Read(Content);

    public void Dispose() => Content.Dispose();
}
