using System.Text;

namespace Siri.Tables.Merging.JsonText;

/// <summary>Where elements have ids, checks that no id stands twice and that no deleted one is back, whatever else is in them.</summary>
internal sealed class IdAudit(JsonAudit audit, Three<JsonNode[]> items, JsonNode[] merged, AuditPath path)
{
    private static readonly long[] IdLabels =
        [.. new[] { "id", "_id", "uuid", "key", "code", "name" }.Select(name => JsonHash.OfScalar(Encoding.UTF8.GetBytes($"\"{name}\"")))];

    public void Run(EditAudit edits)
    {
        if (edits.Changed.Ours.Length + edits.Changed.Theirs.Length == 0)
            return;
        foreach (long label in IdLabels)
        {
            if (ById(items.Ours, label) is not { } ours || ById(items.Theirs, label) is not { } theirs || ById(items.Base, label) is not { } @base)
                continue;
            Check(new(@base, ours, theirs), label, edits);
            return;
        }
    }

    // Null unless each element has an id of its own.
    private static Dictionary<long, JsonNode>? ById(JsonNode[] elements, long label)
    {
        var byId = new Dictionary<long, JsonNode>();
        return elements.All(element => IdOf(element, label) is { } id && byId.TryAdd(id, element)) ? byId : null;
    }

    private static long? IdOf(JsonNode element, long label) =>
        Array.FindLast(element.ReadItems(), item => item.IsMember && item.Label == label)?.Hash;

    private void Check(Three<Dictionary<long, JsonNode>> byId, long label, EditAudit edits)
    {
        var suspects = new List<Three<JsonNode?>>();
        foreach ((long id, int count) in merged.Select(element => IdOf(element, label)).OfType<long>().CountBy(id => id))
        {
            Three<JsonNode?> versions = byId.Select(elements => elements.GetValueOrDefault(id));
            bool isBack = versions is { Base: not null } and ({ Ours: null } or { Theirs: null });
            if (count > 1 || isBack)
                suspects.Add(versions);
        }
        if (suspects.Count == 0 || WereHandedRound(byId.Base, edits.Changed.Ours, label, edits) || WereHandedRound(byId.Base, edits.Changed.Theirs, label, edits))
            return;
        foreach (Three<JsonNode?> versions in suspects)
        {
            if ((versions.Ours ?? versions.Base ?? versions.Theirs) is { } known)
                audit.Report(path.To(known), versions);
        }
    }

    // Ids mean nothing if a side gave one element's id to another, as numbering afresh does.
    private static bool WereHandedRound(Dictionary<long, JsonNode> @base, JsonNode[] written, long label, EditAudit edits)
    {
        HashSet<long?> writtenIds = [.. written.Select(element => IdOf(element, label))];
        return written.Any(element =>
        {
            long id = IdOf(element, label)!.Value;
            return edits.Originals.Closest(element).Any(old =>
                IdOf(old.Element, label) is { } oldId && oldId != id
                && (@base.ContainsKey(id) || writtenIds.Contains(oldId))
                && SharesMost(old.Element, element));
        });
    }

    private static bool SharesMost(JsonNode old, JsonNode now)
    {
        Dictionary<long, JsonNode> leaves = AuditPool.LeavesOf(now);
        int shared = AuditPool.LeavesOf(old).Keys.Count(leaves.ContainsKey);
        return shared > 0 && shared * 2 >= Math.Min(leaves.Count, AuditPool.LeavesOf(old).Count) - 1;
    }
}
