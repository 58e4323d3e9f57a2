namespace Siri.Tables.Merging.JsonText;

/// <summary>Pairs edited elements, wherever they stand, by their key and by values that no other element has.</summary>
internal sealed class RareTraitPairing(Pairing pairing, TraitCensus census)
{
    public void Run()
    {
        List<JsonNode> deleted = [.. pairing.Deleted.Where(element => element.IsContainer)];
        List<Candidate> candidates = [.. deleted.Select(BestFor).OfType<Candidate>()];
        foreach (JsonNode old in deleted)
            PairByKey(old);
        foreach (IGrouping<JsonNode, Candidate> rivals in candidates.GroupBy(candidate => candidate.Now))
        {
            Candidate[] best = [.. rivals.Where(rival => pairing.SuccessorOf(rival.Old) is null).OrderByDescending(rival => rival.Evidence)];
            bool isAlone = best.Length == 1 || (best.Length > 1 && best[0].Evidence > best[1].Evidence);
            if (isAlone && pairing.OriginOf(rivals.Key) is null && IsConvincing(best[0]))
                pairing.Pair(best[0].Old, best[0].Now);
        }
        foreach (Candidate candidate in candidates)
            DoubtKeysAgainst(candidate);
    }

    private void PairByKey(JsonNode old)
    {
        if (census.KeyOf(old) is { } key && census.OnlyHolderOf(key) is { } now && IsAdded(now) && pairing.OriginOf(now) is null)
            pairing.Pair(old, now);
    }

    // The census also holds elements of the base, which stand for their equals.
    private bool IsAdded(JsonNode element) => pairing.After.ElementAtOrDefault(element.Index) == element;

    private Candidate? BestFor(JsonNode old)
    {
        var votes = new Dictionary<JsonNode, int>();
        foreach (Trait trait in census.Of(old).All)
        {
            if (trait.Path != census.Key?.Path && census.OnlyHolderOf(trait) is { } now && IsAdded(now))
                votes[now] = votes.GetValueOrDefault(now) + census.WeightOf(trait);
        }
        if (votes.Count == 0)
            return null;
        (JsonNode best, int most) = votes.MaxBy(vote => vote.Value);
        bool isTied = votes.Count(vote => vote.Value == most) > 1;
        return isTied ? null : new Candidate(old, best, most, census.Likeness(old, best) ?? 0);
    }

    private bool IsConvincing(Candidate candidate) => census.KeysDiffer(candidate.Old, candidate.Now)
        ? candidate is { Evidence: >= TraitCensus.Strong, Likeness: > 0.5 }
        : candidate is { Evidence: >= 2, Likeness: >= 0.5 };

    // Keys that were handed round, as "row-1", "row-2" are after an insertion, pair each element with a stranger.
    private void DoubtKeysAgainst(Candidate candidate)
    {
        JsonNode? now = pairing.SuccessorOf(candidate.Old);
        if (now == candidate.Now || candidate is not { Evidence: >= 2, Likeness: > 0.5 })
            return;
        if (now is not null && census.Likeness(candidate.Old, now) < candidate.Likeness)
            pairing.Doubt(candidate.Old);
        if (pairing.OriginOf(candidate.Now) is { } old && census.Likeness(old, candidate.Now) < candidate.Likeness)
            pairing.Doubt(old);
    }

    private sealed record Candidate(JsonNode Old, JsonNode Now, int Evidence, double Likeness);
}
