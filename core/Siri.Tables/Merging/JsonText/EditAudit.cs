namespace Siri.Tables.Merging.JsonText;

/// <summary>Looks for an element that a side wrote and the result lacks: it must be there with the other side's edits to it.</summary>
/// <param name="audit">The audit.</param>
/// <param name="changed">The base's elements that a side changed or deleted, and the elements that each side wrote.</param>
/// <param name="results">The result's elements that are not simply the base's.</param>
/// <param name="path">The array.</param>
internal sealed class EditAudit(JsonAudit audit, Three<JsonNode[]> changed, JsonNode[] results, AuditPath path)
{
    private readonly Three<AuditPool> pools = changed.Select(elements => new AuditPool(elements));
    private readonly AuditPool resultPool = new(results);
    private readonly HashSet<long> explained = [];
    private readonly HashSet<long> reported = [];

    public bool HasReported => reported.Count > 0;

    /// <summary>How many elements were too like their neighbours to be followed.</summary>
    public int Undecided { get; private set; }

    public Three<JsonNode[]> Changed => changed;

    public AuditPool Originals => pools.Base;

    public bool Explains(JsonNode result) => explained.Contains(result.Hash);

    public void Explain(JsonNode written, JsonSide side)
    {
        if (reported.Contains(written.Hash))
            return;
        if (!written.IsContainer)
        {
            ReportLost(written, side);
            return;
        }
        Search search = Follow(written, side);
        if (search.IsFound || IsOnlyRenumbered(written))
            return;
        if (!search.IsThorough)
            Undecided++;
        else if (search.Likeliest is { } reading)
            Report(reading);
        else
            ReportLost(written, side);
    }

    private Search Follow(JsonNode written, JsonSide side)
    {
        AuditPool others = side == JsonSide.Ours ? pools.Theirs : pools.Ours;
        List<(JsonNode Element, double Score)> olds = pools.Base.Closest(written);
        List<(JsonNode Element, double Score)> outcomes = resultPool.Closest(written);
        var search = new Search { IsThorough = pools.Base.IsCoveredBy(olds) && resultPool.IsCoveredBy(outcomes) };
        foreach ((JsonNode result, _) in outcomes)
        {
            List<(JsonNode Element, double Score)> partners = others.Closest(result);
            search.IsThorough &= result != outcomes[0].Element || others.IsCoveredBy(partners);
            foreach ((JsonNode old, _) in olds)
            {
                foreach ((JsonNode partner, _) in partners)
                {
                    Three<JsonNode?> versions = side == JsonSide.Ours ? new(old, written, partner) : new(old, partner, written);
                    if (Ends(search, versions, result))
                        return search;
                }
            }
        }
        return search;
    }

    private bool Ends(Search search, Three<JsonNode?> versions, JsonNode result)
    {
        if (search.Likeliest is not null && !audit.CanRetry)
        {
            search.IsThorough = false;
            return true;
        }
        AuditPath place = path.To(versions.Ours!);
        bool isMixedUp = IsAnothers(versions.Ours!, versions.Base!) || IsAnothers(versions.Theirs!, versions.Base!);
        if (isMixedUp || (place.WasAsked && !path.AskedOfItems.Any(clash => IsAbout(clash, versions.Ours!))))
            return false;
        List<JsonClash> found = audit.Try(versions, result, place);
        search.IsFound = found.Count == 0;
        search.Likeliest ??= new Reading(versions, found);
        if (search.IsFound)
            explained.Add(result.Hash);
        return search.IsFound;
    }

    private static bool IsAbout(JsonClash clash, JsonNode ours) => ours.Text.Span.SequenceEqual(clash.Values.Ours);

    // An element is plainly another's if it has a text that only the other had, none that only this one had, and is more like it.
    private bool IsAnothers(JsonNode now, JsonNode old)
    {
        if (pools.Base.Count < 2 || pools.Base.Closest(now) is not [var (closest, _), ..] || closest.Hash == old.Hash)
            return false;
        Dictionary<long, JsonNode> leaves = AuditPool.LeavesOf(now);
        List<long> withOld = [.. AuditPool.LeavesOf(old).Keys.Where(leaves.ContainsKey)];
        List<long> withClosest = [.. AuditPool.LeavesOf(closest).Keys.Where(leaves.ContainsKey)];
        bool IsOwnText(long leaf) => leaves[leaf].Kind == JsonKind.String && pools.Base.HoldersOf(leaf) == 1;
        return withClosest.Count > withOld.Count && withClosest.Any(IsOwnText) && !withOld.Any(IsOwnText);
    }

    // A new number is no edit, so the other side's deletion stands.
    private bool IsOnlyRenumbered(JsonNode written) => pools.Base.Closest(written).Any(old => DifferInCountsOnly(old.Element, written));

    private static bool DifferInCountsOnly(JsonNode old, JsonNode now)
    {
        if (old.Kind != now.Kind || old.Count != now.Count)
            return false;
        ILookup<long, long> before = old.ReadItems().ToLookup(item => item.Label, item => item.Hash);
        return now.ReadItems().All(item => before[item.Label].Contains(item.Hash) || IsPosition(item, now.Index));
    }

    private static bool IsPosition(JsonNode item, int index) => item.AsInteger() - index is 0 or 1;

    private void Report(Reading reading)
    {
        reported.Add(reading.Versions.Ours!.Hash);
        reported.Add(reading.Versions.Theirs!.Hash);
        audit.Report(reading.Findings);
    }

    private void ReportLost(JsonNode written, JsonSide side)
    {
        reported.Add(written.Hash);
        JsonNode? old = pools.Base.Closest(written) is [{ Score: > 0 } closest, ..] ? closest.Element : null;
        Three<JsonNode?> versions = side == JsonSide.Ours ? new(old, written, null) : new(old, null, written);
        audit.Report(path.To(versions.Ours ?? old ?? written), versions);
    }

    private sealed record Reading(Three<JsonNode?> Versions, List<JsonClash> Findings);

    private sealed class Search
    {
        public bool IsFound { get; set; }

        public bool IsThorough { get; set; }

        public Reading? Likeliest { get; set; }
    }
}
