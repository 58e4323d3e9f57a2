namespace Siri.Tables.Merging.JsonText;

/// <summary>Pairs deleted elements with those that were added in their place.</summary>
internal sealed class InPlacePairing(Pairing pairing, TraitCensus census)
{
    /// <summary>How many containers an element may hold and still be a mere wrapper around them.</summary>
    private const int WrappedContainers = 4;

    public void PairLookalikes()
    {
        foreach (PairingGap gap in pairing.FindGaps())
        {
            foreach ((JsonNode old, JsonNode now) in Lookalikes.Between(gap.Before, gap.After, Likeness))
            {
                if (Likeness(old, now) >= 0.5)
                    pairing.Pair(old, now);
            }
        }
    }

    /// <summary>Pairs by position where as many were added as deleted.</summary>
    public void PairReplacements()
    {
        foreach (PairingGap gap in pairing.FindGaps().Where(gap => gap.Before.Count == gap.After.Count))
        {
            foreach ((JsonNode old, JsonNode now) in gap.Before.Zip(gap.After))
                PairReplacement(old, now, isAlone: gap.Before.Count == 1);
        }
    }

    private double Likeness(JsonNode old, JsonNode now)
    {
        if (!old.IsContainer || old.Kind != now.Kind)
            return 0;
        if (census.KeysDiffer(old, now) && !Lookalikes.HaveNearlyOneKey(old, now, census))
            return 0;
        return census.Likeness(old, now) ?? 0;
    }

    private void PairReplacement(JsonNode old, JsonNode now, bool isAlone)
    {
        bool areScalars = !old.IsContainer && !now.IsContainer;
        if (areScalars || (isAlone && IsSameWrapper(old, now)))
            pairing.Pair(old, now);
        else if (Lookalikes.MayBeOne(old, now, census))
            pairing.Guess(old, now);
    }

    // All that differs lies deeper than traits reach, where the merge will look for itself.
    private bool IsSameWrapper(JsonNode old, JsonNode now)
    {
        if (old.Kind != now.Kind)
            return false;
        List<Trait> lost = [.. census.Of(old).All.Where(trait => !census.Of(now).Has(trait.Id))];
        return lost.Count <= WrappedContainers && lost.All(trait => trait.Node.IsContainer);
    }
}
