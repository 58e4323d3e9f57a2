namespace Siri.Tables.Merging.JsonText;

/// <summary>The whitespace between the items of one merged container. It belongs to a position more than to an item.</summary>
internal sealed class ContainerLayout
{
    private readonly Three<JsonBody> bodies;
    private readonly JsonSide? leader;

    /// <param name="container">The container.</param>
    /// <param name="leader">The side whose layout all items follow, if that is known beforehand.</param>
    public ContainerLayout(MergedValue.Combined container, JsonSide? leader)
    {
        bodies = container.Bodies;
        leader ??= FindLeader(container);
        this.leader = leader is { } side && !BodyOf(side).IsEmpty ? leader : null;
    }

    public ReadOnlyMemory<byte> Opening => TriviaMerge.Merge(bodies.Select(body => body.Opening));

    public bool HasTrailingComma => OfFilled(body => body.Items[^1].HasComma).Merged();

    public ReadOnlyMemory<byte> SpaceBefore(JsonEntry entry, bool isFirst)
    {
        JsonNode? ours = Placed(entry.Ours, isFirst);
        JsonNode? theirs = Placed(entry.Theirs, isFirst);
        if (leader is { } side)
        {
            JsonNode? led = side == JsonSide.Ours ? ours : theirs;
            return led?.Space ?? UsualSpace(BodyOf(side), isFirst) ?? (ours ?? theirs)?.Space ?? UsualSpace(entry, isFirst);
        }
        if (ours is not null && theirs is not null && Placed(entry.Base, isFirst) is { } old)
            return Trivia.Same(old.Space, ours.Space) ? theirs.Space : ours.Space;
        return (ours ?? theirs)?.Space ?? UsualSpace(entry, isFirst);
    }

    /// <summary>An empty container closes differently from a filled one, so only versions like the result have a say.</summary>
    public ReadOnlyMemory<byte> Closing(bool isEmpty)
    {
        Three<ReadOnlyMemory<byte>> all = bodies.Select(body => body.Closing);
        if (!all.All(closing => !Trivia.HasComment(closing.Span)))
            return TriviaMerge.Merge(all);
        if (isEmpty)
            return bodies.Ours.IsEmpty ? all.Ours : bodies.Theirs.IsEmpty ? all.Theirs : default;
        Three<ReadOnlyMemory<byte>> filled = OfFilled(body => body.Closing);
        return filled.Merged(Trivia.Same);
    }

    // A side that changed the space before every item that it kept has laid the container out anew.
    private static JsonSide? FindLeader(MergedValue.Combined container)
    {
        if (container.Bodies.Base.IsEmpty || HasRespaced(container.Entries, JsonSide.Ours))
            return JsonSide.Ours;
        return HasRespaced(container.Entries, JsonSide.Theirs) ? JsonSide.Theirs : null;
    }

    private static bool HasRespaced(List<JsonEntry> entries, JsonSide side)
    {
        bool isAnyRespaced = false;
        foreach (JsonEntry entry in entries)
        {
            if (entry.Base is not { } old || Placed(entry.In(side), old.Index == 0) is not { } now)
                continue;
            bool isSame = Trivia.Same(old.Space, now.Space);

            // In one line, the first item has no space to change.
            if (isSame && !(old.Index == 0 && old.Space.IsEmpty))
                return false;
            isAnyRespaced |= !isSame;
        }
        return isAnyRespaced;
    }

    // The space before a first item says nothing about the space before a later one.
    private static JsonNode? Placed(JsonNode? item, bool isFirst) => item is not null && item.Index == 0 == isFirst ? item : null;

    private JsonBody BodyOf(JsonSide side) => side == JsonSide.Ours ? bodies.Ours : bodies.Theirs;

    private ReadOnlyMemory<byte> UsualSpace(JsonEntry entry, bool isFirst)
    {
        if ((UsualSpace(bodies.Ours, isFirst) ?? UsualSpace(bodies.Theirs, isFirst) ?? UsualSpace(bodies.Base, isFirst)) is { } usual)
            return usual;
        if (bodies.Ours.Node!.Kind == JsonKind.Document)
            return "\n"u8.ToArray();
        bool isCompact = entry.Known.IsMember ? entry.Known.Colon.Length == 1 : !entry.Known.IsInSpacedText;
        return isCompact ? default : " "u8.ToArray();
    }

    private static ReadOnlyMemory<byte>? UsualSpace(JsonBody body, bool isFirst)
    {
        if (body.IsEmpty)
            return null;
        if (isFirst)
            return body.Items[0].Space;
        if (body.Items.Length > 1)
            return body.Items[1].Space;
        if (body.Items[0].Space.IsEmpty)
            return null;
        return body.Items[0].Space;
    }

    // A version without items stands for one that has them, and so counts as unchanged.
    private Three<T> OfFilled<T>(Func<JsonBody, T> read)
    {
        JsonBody ours = bodies.Ours.IsEmpty ? bodies.Theirs : bodies.Ours;
        JsonBody theirs = bodies.Theirs.IsEmpty ? ours : bodies.Theirs;
        JsonBody @base = bodies.Base.IsEmpty ? theirs : bodies.Base;
        return new Three<T>(read(@base), read(ours), read(theirs));
    }
}
