using static Siri.Tables.Merging.JsonText.MergedValue;

namespace Siri.Tables.Merging.JsonText;

/// <summary>Writes what a merge or a patch has decided. Each piece of text comes from a version that has it.</summary>
internal sealed class MergeWriter
{
    private readonly JsonOutput output;
    private readonly Lazy<Reformatting?> reformatting;
    private readonly JsonSide? leader;

    /// <summary>For a merge, whose layout is merged like its values.</summary>
    public MergeWriter(Three<byte[]> texts)
    {
        output = new JsonOutput(texts.Ours, hasMark: texts.Select(JsonOutput.HasMark).Merged());
        reformatting = new(() => Reformatting.Find(texts), LazyThreadSafetyMode.None);
    }

    /// <summary>For a patch, which keeps the layout of the text that stands as ours.</summary>
    public MergeWriter(byte[] patched)
    {
        output = new JsonOutput(patched, JsonOutput.HasMark(patched));
        reformatting = new((Reformatting?)null);
        leader = JsonSide.Ours;
    }

    public byte[] Write(Combined document)
    {
        WriteItems(document);
        return output.ToArray();
    }

    private void WriteContainer(Combined container)
    {
        bool isObject = container.Bodies.Ours.Node!.Kind == JsonKind.Object;
        output.Token(isObject ? "{"u8 : "["u8);
        WriteItems(container);
        output.Token(isObject ? "}"u8 : "]"u8);
    }

    private void WriteItems(Combined container)
    {
        var layout = new ContainerLayout(container, leader);
        bool takesCommas = container.Bodies.Ours.Node!.Kind != JsonKind.Document;
        JsonEntry? last = container.Entries.FindLast(entry => entry.Result is not null);
        bool isFirst = true;
        output.Trivia(layout.Opening);
        foreach (JsonEntry entry in container.Entries)
        {
            if (entry.Result is null)
            {
                WriteOrphanedComments(entry);
                continue;
            }
            output.Trivia(layout.SpaceBefore(entry, isFirst));
            WriteItem(entry, hasComma: takesCommas && (entry != last || layout.HasTrailingComma));
            isFirst = false;
        }
        output.Trivia(layout.Closing(isEmpty: last is null));
    }

    private void WriteItem(JsonEntry entry, bool hasComma)
    {
        WriteTrivia(entry, static item => item.Remarks);
        if (entry.Known.IsMember)
            WriteName(entry);
        if (entry.Result is Combined container)
            WriteContainer(container);
        else
            WriteValue(entry);
        WriteComma(entry, hasComma);
        WriteTrivia(entry, static item => item.Trail);
    }

    private void WriteName(JsonEntry entry)
    {
        output.Token(entry.NewName ?? Parts(entry, static item => item.NameToken).Merged(Trivia.Same).Span);
        ReadOnlyMemory<byte> colon = TriviaMerge.Merge(Parts(entry, static item => item.Colon));
        if (entry is { Base: null } and ({ Ours: null } or { Theirs: null }) && !Trivia.HasComment(colon.Span))
            colon = ReformattingFor(entry.Ours is null ? JsonSide.Theirs : JsonSide.Ours)?.Colon ?? colon;
        output.Trivia(colon);
    }

    private void WriteValue(JsonEntry entry)
    {
        if (entry.Result is not Taken taken)
        {
            output.Token(((Given)entry.Result!).Text.Span);
            return;
        }
        JsonNode value = entry.In(taken.Side)!;

        // What the other side could have reformatted, and did not, is as it wants it.
        JsonNode? other = taken.Side == JsonSide.Ours ? entry.Theirs : entry.Ours;
        bool wasLeftAlone = other?.Count > 0 && other.Kind == value.Kind && (other.HasTextOf(entry.Base) || other.HasTextOf(value));
        if (value.Count > 0 && !wasLeftAlone && ReformattingFor(taken.Side) is { } format)
            format.Write(value.Text.Span, output);
        else
            output.Token(value.Text.Span);
    }

    private void WriteComma(JsonEntry entry, bool hasComma)
    {
        ReadOnlyMemory<byte> before = TriviaMerge.Merge(Parts(entry, static item => item.BeforeComma));
        if (hasComma || Trivia.HasComment(before.Span))
            output.Trivia(before);
        if (hasComma)
            output.Token(","u8);
    }

    // A comment that one side wrote beside an item stays, although the other side deleted the item.
    private void WriteOrphanedComments(JsonEntry entry)
    {
        foreach (JsonNode item in new[] { entry.Ours, entry.Theirs }.OfType<JsonNode>())
        {
            ReadOnlyMemory<byte> known = leader is null && entry.Base is { } old ? CommentsAround(old) : default;
            foreach (ReadOnlyMemory<byte> comment in Trivia.NewComments(known, CommentsAround(item)))
            {
                output.Trivia(item.Space);
                output.Trivia(comment);
            }
        }
    }

    private static byte[] CommentsAround(JsonNode item) =>
        [.. item.Remarks.Span, .. item.Colon.Span, .. item.BeforeComma.Span, .. item.Trail.Span];

    private Reformatting? ReformattingFor(JsonSide side) => reformatting.Value is { } format && format.By != side ? format : null;

    private void WriteTrivia(JsonEntry entry, Func<JsonNode, ReadOnlyMemory<byte>> part) => output.Trivia(TriviaMerge.Merge(Parts(entry, part)));

    // A side that lacks the item has changed none of its parts.
    private static Three<ReadOnlyMemory<byte>> Parts(JsonEntry entry, Func<JsonNode, ReadOnlyMemory<byte>> part)
    {
        ReadOnlyMemory<byte> @base = entry.Base is null ? default : part(entry.Base);
        return new(@base, entry.Ours is null ? @base : part(entry.Ours), entry.Theirs is null ? @base : part(entry.Theirs));
    }
}
