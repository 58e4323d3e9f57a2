using System.Text;

namespace Siri.Tables.Merging.JsonText;

/// <summary>How often a text spells one kind of gap in each way.</summary>
internal sealed class Spellings
{
    private readonly Dictionary<string, int> counts = [];
    private int total;

    public string? Usual => total == 0 ? null : counts.MaxBy(each => each.Value).Key;

    public void Count(ReadOnlySpan<byte> gap) => Count(Encoding.Latin1.GetString(gap));

    public void Count(string spelling)
    {
        counts[spelling] = counts.GetValueOrDefault(spelling) + 1;
        total++;
    }

    /// <summary>The usual spelling here, if what was usual in an earlier version has all but gone.</summary>
    public string? Replacing(Spellings before) =>
        before.Usual is { } old && counts.GetValueOrDefault(old) * 10 < total ? Usual : null;
}

/// <summary>The habits of whatever wrote a text.</summary>
internal sealed class JsonStyle
{
    /// <summary>The "indent" of a container that is written on one line.</summary>
    public const string OneLine = "one line";

    private readonly Spellings objectIndents = new();
    private readonly Spellings arrayIndents = new();

    /// <param name="text">A text that parses.</param>
    /// <param name="length">How much of it to read.</param>
    public JsonStyle(ReadOnlySpan<byte> text, int length)
    {
        var tokens = new JsonTokens(text.StartsWith(JsonOutput.Mark) ? text[JsonOutput.Mark.Length..] : text);
        ReadOnlySpan<byte> indent = default, beforeColon = default;
        while (tokens.End < length && tokens.MoveNext())
        {
            ReadOnlySpan<byte> outerIndent = indent;
            bool breaksLine = Trivia.HasLineEnd(tokens.Gap);
            if (breaksLine)
                indent = Trivia.LastIndent(tokens.Gap);
            if (tokens.FollowsOpening && !tokens.IsClosing)
                CountIndent(tokens.Previous, breaksLine ? Step(outerIndent, indent) : OneLine);
            else if (breaksLine || Trivia.HasComment(tokens.Gap))
                continue;
            else if (tokens.Current == ':')
                beforeColon = tokens.Gap;
            else if (tokens.Previous == ':')
                Colons.Count([.. beforeColon, (byte)':', .. tokens.Gap]);
            else if (tokens.Previous == ',' && !tokens.IsClosing)
                Commas.Count(tokens.Gap);
        }
    }

    /// <summary>One level of indentation. Many styles keep short arrays on one line, so objects say more.</summary>
    public Spellings Indents => objectIndents.Usual is null ? arrayIndents : objectIndents;

    /// <summary>A colon with the space around it.</summary>
    public Spellings Colons { get; } = new();

    /// <summary>The space after a comma within a line.</summary>
    public Spellings Commas { get; } = new();

    private static string Step(ReadOnlySpan<byte> outer, ReadOnlySpan<byte> inner) =>
        Encoding.Latin1.GetString(inner[outer.CommonPrefixLength(inner)..]);

    private void CountIndent(char bracket, string step) => (bracket == '{' ? objectIndents : arrayIndents).Count(step);
}
