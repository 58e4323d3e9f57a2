using System.CommandLine;
using Siri.Indexes;
using Siri.Versioning.Settings;

namespace Dset.Parsing;

/// <summary>The flags that choose an index.</summary>
internal sealed class IndexFlags(Command command)
{
    private readonly Option<string?> kind =
        command.Text("--index", "KIND", "The index that holds the rows: pos (the default), mpt, mbt, mvmb or prolly.");
    private readonly Option<int?> nodeSize =
        command.Number("--node-size", "For pos, mvmb and prolly: the bytes that a node aims for (4096).");
    private readonly Option<int?> capacity = command.Number("--capacity", "For mbt: the number of buckets (4096).");
    private readonly Option<int?> fanOut = command.Number("--fan-out", "For mbt: the children of an inner node (32).");

    /// <summary>Null if none of the flags was given.</summary>
    public IndexOptions? From(Session session)
    {
        if (session[kind] is null && (session[nodeSize] ?? session[capacity] ?? session[fanOut]) is null)
            return null;
        var options = new IndexOptions { Kind = Configuration.ParseKind(session[kind] ?? "pos") };
        if ((options.Kind != IndexKind.Mbt && (session[capacity] ?? session[fanOut]) is not null)
            || (options.Kind is IndexKind.Mbt or IndexKind.Mpt && session[nodeSize] is not null))
            throw session.Usage("--capacity and --fan-out go with --index mbt, and --node-size with pos, mvmb or prolly");
        return (options with
        {
            NodeSize = session[nodeSize] ?? options.NodeSize,
            Capacity = session[capacity] ?? options.Capacity,
            FanOut = session[fanOut] ?? options.FanOut,
        }).Validated();
    }
}
