namespace Siri.Tables.Merging.JsonText;

/// <summary>Items that wait for a partner with the same key, and are handed out in their order.</summary>
internal sealed class WaitingItems
{
    private readonly Dictionary<long, Link?> first = [];

    public WaitingItems(IEnumerable<JsonNode> items, Func<JsonNode, long> keyOf)
    {
        foreach (JsonNode item in items.Reverse())
        {
            long key = keyOf(item);
            first[key] = new Link(item, first.GetValueOrDefault(key));
        }
    }

    public JsonNode? Take(long key)
    {
        if (first.GetValueOrDefault(key) is not { } link)
            return null;
        first[key] = link.Next;
        return link.Item;
    }

    private sealed record Link(JsonNode Item, Link? Next);
}
