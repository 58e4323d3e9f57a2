namespace Siri.Tables.Merging.JsonText;

/// <summary>Three-way merge of JSON text by member and element, at any depth. Text that neither side touched keeps its bytes.</summary>
internal static class JsonMerge
{
    /// <summary>The merged text, or null if a version does not parse.</summary>
    /// <param name="texts">The versions, in UTF-8. An empty base means that both sides added the file.</param>
    /// <param name="settle">Gives the text of the value that should stand where the sides clash, or null for none.</param>
    public static byte[]? TryMerge(Three<byte[]> texts, Func<JsonClash, byte[]?> settle)
    {
        if (texts.Select(JsonParser.TryParse) is not ({ } @base, { } ours, { } theirs))
            return null;
        if (!texts.Clashes(SameBytes))
            return texts.Merged(SameBytes);
        MergedValue.Combined document = new ValueMerge(settle).MergeDocuments(new(@base, ours, theirs));
        var writer = new MergeWriter(texts);
        return LineEnds.Follow(texts, writer.Write(document));
    }

    private static bool SameBytes(byte[] first, byte[] second) => first.AsSpan().SequenceEqual(second);
}
