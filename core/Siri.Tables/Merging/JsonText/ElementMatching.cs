using Siri.Tables.Diffing;

namespace Siri.Tables.Merging.JsonText;

/// <summary>Follows the elements of an array through its versions.</summary>
internal static class ElementMatching
{
    /// <summary>The entries in their merged order, or null if the arrays can only be chosen between as wholes.</summary>
    public static List<JsonEntry>? TryOfArrays(Three<JsonBody> bodies)
    {
        if (IsTuple(bodies))
        {
            bool oursSlid = LooksShifted(bodies.Base, bodies.Ours, margin: 0);
            bool theirsSlid = LooksShifted(bodies.Base, bodies.Theirs, margin: 0);
            bool agree = bodies.Ours.Node!.Hash == bodies.Theirs.Node!.Hash;
            return oursSlid && theirsSlid && !agree ? null : ByPosition(bodies);
        }
        SidePlaces places = PairWithBase(bodies);
        Pairing twins = new Additions(places).FindTwins();
        return NumberInsertions.Clash(places, twins) ? null : Arrange(places, twins);
    }

    /// <summary>The same for top-level values, which are records whatever their shape.</summary>
    public static List<JsonEntry> OfLines(Three<JsonBody> bodies)
    {
        SidePlaces places = PairWithBase(bodies);
        return Arrange(places, new Additions(places).FindTwins());
    }

    private static SidePlaces PairWithBase(Three<JsonBody> bodies)
    {
        Pairing ours = ElementPairing.Of(bodies.Base.Items, bodies.Ours.Items);
        Pairing theirs = ElementPairing.Of(bodies.Base.Items, bodies.Theirs.Items);
        CrossCheck.Run(ours, theirs);
        return new SidePlaces(ours, theirs);
    }

    private static List<JsonEntry> Arrange(SidePlaces places, Pairing twins) =>
        new EntryOrder(places, twins).Arrange(() => SortOrder.OfElements(twins.Before, twins.After));

    // Scalars that keep their count and are no set of names: position is their identity, unless a long run has plainly slid.
    private static bool IsTuple(Three<JsonBody> bodies)
    {
        const int LongRun = 2;
        int length = bodies.Base.Items.Length;
        if (!bodies.All(body => body.Items.Length == length && !body.Items.Any(item => item.IsContainer)))
            return false;
        if (bodies.All(body => Additions.IsSet(body.Items) && body.Items.All(item => item.Kind == JsonKind.String)))
            return false;
        if (!LooksShifted(bodies.Base, bodies.Ours, LongRun) && !LooksShifted(bodies.Base, bodies.Theirs, LongRun))
            return true;
        return false;
    }

    // Whether more values are kept by deleting and inserting than by replacing in place.
    private static bool LooksShifted(JsonBody before, JsonBody after, int margin)
    {
        long[] oldHashes = Array.ConvertAll(before.Items, item => item.Hash);
        long[] hashes = Array.ConvertAll(after.Items, item => item.Hash);
        int inPlace = oldHashes.Zip(hashes).Count(pair => pair.First == pair.Second);
        int aligned = SequenceAligner.Align(oldHashes, hashes).Count(origin => origin >= 0);

        // A shift costs two changes for each value that it loses, where a replacement costs one.
        int replacements = hashes.Length - inPlace;
        int shifts = 2 * (hashes.Length - aligned);
        return aligned > inPlace && (margin == 0 || replacements > shifts + margin);
    }

    private static List<JsonEntry> ByPosition(Three<JsonBody> bodies) =>
        [.. bodies.Base.Items.Select(old => new JsonEntry(old, bodies.Ours.Items[old.Index], bodies.Theirs.Items[old.Index]))];
}
