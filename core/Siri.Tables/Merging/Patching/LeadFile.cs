using Siri.Store.Files;

namespace Siri.Tables.Merging.Patching;

/// <summary>The leading side's file, open for as long as the merge copies from it.</summary>
internal sealed class LeadFile(Table version, IReadableFile bytes) : IDisposable
{
    private IReadableFile? text;
    private bool isClosed;

    public Table Version => version;

    /// <summary>As UTF-8.</summary>
    public IReadableFile Text => text ??= version.Frame.Encoding.Decode(bytes, version.Bench.Scratch);

    /// <summary>Throws if it is a working file that has changed meanwhile.</summary>
    public void Dispose()
    {
        if (isClosed)
            return;
        isClosed = true;
        text?.Dispose();
        bytes.Dispose();
    }
}
