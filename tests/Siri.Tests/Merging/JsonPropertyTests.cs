using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Siri.Tables.Merging.JsonText;
using Siri.Tests.Git;
using Node = System.Text.Json.Nodes.JsonNode;

namespace Siri.Tests.Merging;

public sealed partial class JsonPropertyTests
{
    private static readonly JsonSerializerOptions[] Formats =
    [
        new(),
        new() { WriteIndented = true, NewLine = "\n" },
        new() { WriteIndented = true, IndentSize = 4, NewLine = "\n" },
        new() { WriteIndented = true, IndentSize = 1, IndentCharacter = '\t', NewLine = "\r\n" },
    ];

    [Fact]
    public void Every_edit_lands_on_its_own_element_or_clashes() => Property.HoldsForSeeds(random =>
    {
        var story = new Story(random);
        JsonSerializerOptions format = random.Pick(Formats);
        string Formatted(string text) => Parse(text)!.ToJsonString(format);
        JsonMerged merged = JsonMerged.Of(Formatted(story.Base), Formatted(story.Ours), Formatted(story.Theirs));
        string shown = $"{story}\n{Parse(merged.Text)!.ToJsonString()}\n{merged.Paths}";
        if (merged.Clashes.Count == 0)
            Assert.True(story.Expected is { } expected && Story.Unordered(expected) == Story.Unordered(merged.Text), shown);
        else
            Assert.True(story.Expected is null || story.IsInDoubt, shown);
    }, cases: 400);

    [Fact]
    public void The_audit_sees_a_value_lost_or_moved_and_an_element_doubled() => Property.HoldsForSeeds(random =>
    {
        var story = new Story(random);
        if (story.Expected is not { } expected)
            return;
        JsonArray broken = Parse(expected)!.AsArray();
        if (broken.Count < 2)
            return;
        int at = random.Next(broken.Count);
        JsonObject victim = broken[at]!.AsObject();
        JsonObject neighbour = broken[(at + 1) % broken.Count]!.AsObject();
        switch (random.Next(4))
        {
            case 0: victim["size"] = -1; break;
            case 1: broken.RemoveAt(at); break;
            case 2: broken.Add(victim.DeepClone()); break;
            default: (victim["size"], neighbour["size"]) = (neighbour["size"]!.DeepClone(), victim["size"]!.DeepClone()); break;
        }
        string text = broken.ToJsonString();
        string findings = JsonAuditTests.Findings(story.Base, story.Ours, story.Theirs, text);
        Assert.True(findings != "", $"{story}\n{text}");
    }, cases: 300);

    [Fact]
    public void Swapping_the_sides_gives_the_same_values_and_clashes() => Property.HoldsForSeeds(random =>
    {
        (string @base, string ours, string theirs) = Versions(random, Formats[0]);
        JsonMerged merged = JsonMerged.Of(@base, ours, theirs, clash => clash.Values.Ours);
        JsonMerged swapped = JsonMerged.Of(@base, theirs, ours, clash => clash.Values.Theirs);
        string shown = $"{@base}\n{ours}\n{theirs}\n{merged.Text} {merged.Paths}\n{swapped.Text} {swapped.Paths}";
        Assert.True(merged.Clashes.Count == swapped.Clashes.Count, shown);
        Assert.True(Canonical(Parse(merged.Text)) == Canonical(Parse(swapped.Text)), shown);
        Assert.Distinct(merged.Clashes.Select(clash => clash.Place));
    }, cases: 400);

    [Fact]
    public void Changes_follow_a_side_that_only_reformatted() => Property.HoldsForSeeds(random =>
    {
        Node @base = new JsonObject { ["kept"] = new JsonArray(1, 2), ["data"] = Value(random, depth: 3), ["too"] = 0 };
        Node edited = @base.DeepClone();
        edited["data"] = Edited(random, @base["data"]);
        (JsonSerializerOptions before, JsonSerializerOptions after) = (random.Pick(Formats), random.Pick(Formats));
        string expected = edited.ToJsonString(after).Replace('"', '\'');
        Assert.Equal(expected, JsonMerged.Of(@base.ToJsonString(before), @base.ToJsonString(after), edited.ToJsonString(before)).Text);
        Assert.Equal(expected, JsonMerged.Of(@base.ToJsonString(before), edited.ToJsonString(before), @base.ToJsonString(after)).Text);
    }, cases: 200);

    [Fact]
    public void No_comment_that_a_side_wrote_is_dropped_without_a_clash() => Property.HoldsForSeeds(random =>
    {
        int count = 0;
        string Comment() => random.Next(2) == 0 ? $"/* c{count++}. */" : $" // c{count++}.\n";
        string Commented(string text) => TokenEdge().Replace(text, _ => random.Next(12) == 0 ? Comment() : "");
        (string @base, string ours, string theirs) = Versions(random, random.Pick(Formats));
        (ours, theirs) = (Commented(ours), Commented(theirs));
        JsonMerged merged = JsonMerged.Of(@base, ours, theirs);
        for (int i = 0; i < count && merged.Clashes.Count == 0; i++)
            Assert.True(merged.Text.Contains($" c{i}.", StringComparison.Ordinal), $"c{i}\n{@base}\n{ours}\n{theirs}\n{merged.Text}");
    }, cases: 300);

    [Fact]
    public void A_patched_text_has_the_wanted_value() => Property.HoldsForSeeds(random =>
    {
        (string text, string wanted, _) = Versions(random, random.Pick(Formats));
        string patched = JsonMerged.Shown(JsonPatch.TryTo(JsonMerged.Bytes(text), JsonMerged.Bytes(wanted)));
        Assert.True(Node.DeepEquals(Parse(wanted), Parse(patched)), $"{text}\n{wanted}\n{patched}");
    }, cases: 300);

    [Fact]
    public void Where_Git_is_clean_and_right_the_bytes_are_Gits() => Property.HoldsForSeeds(random =>
    {
        var story = new Story(random);
        if (!story.HasNames || story.Expected is not { } expected)
            return;
        string[] texts = [.. new[] { story.Ours, story.Base, story.Theirs }.Select(text => Parse(text)!.ToJsonString(Formats[1]) + "\n")];
        using var box = new Sandbox();
        for (int i = 0; i < texts.Length; i++)
            box.Write($"{i}.json", texts[i]);
        Outcome git = box.TryGit("merge-file", "-p", "0.json", "1.json", "2.json");
        bool isValid = git.Code == 0 && JsonParser.TryParse(JsonMerged.Bytes(git.Text)) is { Shadowed: 0 };
        if (isValid && Story.Unordered(git.Text) == Story.Unordered(expected))
            Assert.True(git.Text.Replace('"', '\'') == JsonMerged.Of(texts[1], texts[0], texts[2]).Text, $"{story}");
    }, cases: 60);

    [GeneratedRegex(@"(?<=[\[{,:])|(?=[\]},:])|^|$")]
    private static partial Regex TokenEdge();

    private static Node? Parse(string text) => Node.Parse(text.Replace('\'', '"'));

    private static (string Base, string Ours, string Theirs) Versions(Random random, JsonSerializerOptions format)
    {
        Node @base = new JsonObject { ["p"] = Value(random, depth: 3), ["q"] = Value(random, depth: 3) };
        string Side() => Edited(random, @base)?.ToJsonString(format) ?? "null";
        return (@base.ToJsonString(format), Side(), Side());
    }

    // Few names and few values, so that repeats and coincidences are common.
    private static Node? Value(Random random, int depth) => random.Next(depth == 0 ? 3 : 8) switch
    {
        0 => random.Next(6),
        1 => random.Pick("a", "b", "c", "d", "e"),
        2 => random.Next(3) == 0 ? null : random.Next(1000),
        < 6 => new JsonArray([.. Enumerable.Range(0, random.Next(5)).Select(_ => Value(random, depth - 1))]),
        _ => new JsonObject(Enumerable.Range(0, random.Next(5)).Select(_ => Name(random)).Distinct()
            .Select(name => KeyValuePair.Create(name, Value(random, depth - 1)))),
    };

    private static string Name(Random random) => random.Pick("id", "name", "u", "v", "w", "x");

    private static Node? Edited(Random random, Node? value)
    {
        if (random.Next(value is JsonArray or JsonObject ? 40 : 6) == 0)
            return Value(random, depth: 1);
        if (value is JsonObject members)
        {
            var edited = new JsonObject(members
                .Where(_ => random.Next(12) > 0)
                .Select(each => KeyValuePair.Create(each.Key, Edited(random, each.Value))));
            if (random.Next(5) == 0)
                edited[Name(random)] = Value(random, depth: 1);
            return edited;
        }
        if (value is not JsonArray elements)
            return value?.DeepClone();
        List<Node?> kept = [.. elements.Where(_ => random.Next(10) > 0).Select(element => Edited(random, element))];
        if (random.Next(4) == 0)
            kept.Insert(random.Next(kept.Count + 1), Value(random, depth: 1));
        if (random.Next(10) == 0)
            kept.Reverse();
        return new JsonArray([.. kept]);
    }

    private static string Canonical(Node? value) => value switch
    {
        JsonArray elements => $"[{Sorted(elements.Select(Canonical))}]",
        JsonObject members => $"{{{Sorted(members.Select(each => $"{each.Key}:{Canonical(each.Value)}"))}}}",
        _ => value?.ToJsonString() ?? "null",
    };

    private static string Sorted(IEnumerable<string> parts) => string.Join(',', parts.Order(StringComparer.Ordinal));

    /// <summary>Three versions of an array of records whose identity is known here, and may or may not be in the text.</summary>
    private sealed class Story
    {
        private readonly Random random;
        private readonly bool hasNumbers;
        private int made;

        public Story(Random random)
        {
            this.random = random;
            HasNames = random.Next(3) > 0;
            hasNumbers = random.Next(2) == 0;
            List<Record> @base = Numbered([.. Enumerable.Range(0, random.Next(2, 12)).Select(_ => NewRecord())]);
            bool weRenumber = hasNumbers && random.Next(2) == 0;
            bool theyRenumber = hasNumbers && random.Next(4) == 0;
            List<Record> ours = Changed(@base, weRenumber);
            List<Record> theirs = Changed(@base, theyRenumber);
            IsInDoubt |= !HasNames || (weRenumber && theyRenumber);
            (Base, Ours, Theirs) = (TextOf(@base), TextOf(ours), TextOf(theirs));
            List<Record>? expected = Combined(@base, ours, theirs);
            bool repeatsNumber = hasNumbers && expected?.DistinctBy(record => record.Number).Count() < expected?.Count;
            Expected = expected is null || repeatsNumber ? null : TextOf(expected);
        }

        public bool HasNames { get; }

        /// <summary>Whether the text leaves room to doubt which record is which, so that a clash is fair.</summary>
        public bool IsInDoubt { get; private set; }

        public string Base { get; }

        public string Ours { get; }

        public string Theirs { get; }

        /// <summary>The right result in some order, or null if the sides clash.</summary>
        public string? Expected { get; }

        public override string ToString() => $"{Base}\n{Ours}\n{Theirs}";

        public static string Unordered(string text) => Canonical(Parse(text));

        private Record NewRecord() => new(++made, 1000 + made, Fresh(), Fresh(), random.Next(2));

        private int Fresh() => 5000 + (7 * ++made);

        private static List<Record> Numbered(List<Record> records) => [.. records.Select((record, i) => record with { Number = i + 1 })];

        private List<Record> Changed(List<Record> records, bool renumbers)
        {
            List<Record> changed = [.. records.Where(_ => random.Next(10) > 0).Select(record => random.Next(12) switch
            {
                0 => record with { Size = Fresh() },
                1 => record with { Price = Fresh() },
                2 => record with { Kind = 1 - record.Kind },
                _ => record,
            })];
            while (random.Next(3) == 0)
                changed.Insert(random.Next(changed.Count + 1), NewRecord());
            if (random.Next(8) == 0)
                changed = [.. changed.OrderBy(_ => random.Next())];
            else if (random.Next(6) == 0 && changed is [var first, ..])
                changed = [.. changed[1..], first];
            return renumbers ? AsTheTextTellsIt(Numbered(changed), records) : changed;
        }

        // If no survivor has a new number, a nameless record with a deleted one's number is, byte for byte, an edit of that one.
        private List<Record> AsTheTextTellsIt(List<Record> numbered, List<Record> before)
        {
            bool showsRenumbering = numbered.Exists(now => before.Exists(old => old.Identity == now.Identity && old.Number != now.Number));
            bool reusesNumber = numbered.Zip(before).Any(pair => pair.First.Identity != pair.Second.Identity);
            IsInDoubt |= reusesNumber && !showsRenumbering;
            if (HasNames || showsRenumbering)
                return numbered;
            return [.. numbered.Select((now, i) => i < before.Count ? now with { Identity = before[i].Identity } : now)];
        }

        private static List<Record>? Combined(List<Record> @base, List<Record> ours, List<Record> theirs)
        {
            List<Record> result = [.. ours.Concat(theirs).Where(record => !@base.Exists(old => old.Identity == record.Identity))];
            foreach (Record old in @base)
            {
                Record? our = ours.Find(record => record.Identity == old.Identity);
                Record? their = theirs.Find(record => record.Identity == old.Identity);
                if (our is null || their is null)
                {
                    if ((our ?? their ?? old) with { Number = old.Number } != old)
                        return null;
                    continue;
                }
                var versions = new Siri.Tables.Merging.Three<Record>(old, our, their);
                int? Merged(Func<Record, int> field) => versions.Select(field).Clashes() ? null : versions.Select(field).Merged();
                int?[] fields =
                    [Merged(each => each.Number), Merged(each => each.Size), Merged(each => each.Price), Merged(each => each.Kind)];
                if (fields is not [int number, int size, int price, int kind])
                    return null;
                result.Add(new Record(old.Identity, number, size, price, kind));
            }
            return result;
        }

        private string TextOf(List<Record> records) => $"[{string.Join(',', records.Select(TextOf))}]";

        private string TextOf(Record record)
        {
            string number = hasNumbers ? $"'id':{record.Number}," : "";
            string name = HasNames ? $"'name':'n{record.Identity}'," : "";
            return $"{{{number}{name}'size':{record.Size},'price':{record.Price},'kind':'k{record.Kind}'}}";
        }

        private sealed record Record(int Identity, int Number, int Size, int Price, int Kind);
    }
}
