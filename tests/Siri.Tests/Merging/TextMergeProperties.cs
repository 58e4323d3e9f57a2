using System.Text;
using Siri.Tables.Merging;
using Siri.Tests.Git;

namespace Siri.Tests.Merging;

public sealed class TextMergeProperties
{
    [Fact]
    public void What_git_merges_cleanly_gives_its_bytes()
    {
        using var box = new Sandbox();
        Property.HoldsForSeeds(random =>
        {
            Three<byte[]> texts = RepetitiveTexts(random);
            box.Write("base", texts.Base);
            box.Write("ours", texts.Ours);
            box.Write("theirs", texts.Theirs);
            Outcome git = box.TryGit("merge-file", "-p", "ours", "base", "theirs");

            Assert.True(TextMerge.Same(git.Code == 0 ? git.Bytes : null, TextMerge.TryAsGit(texts)), Shown(texts));
            if (git.Code == 0)
                Assert.Equal(git.Bytes, TextMerge.Merge(texts, (_, line) => throw new InvalidOperationException($"conflict at {line}")));
        }, cases: 150);
    }

    [Fact]
    public void A_block_that_both_sides_inserted_is_written_once() => Property.HoldsForSeeds(random =>
    {
        Func<Entry, string> layout = random.Pick(Layouts);
        List<Entry> common = [.. Enumerable.Range(0, random.Next(2, 7)).Select(number => new Entry($"old{number}", 1, ""))];
        List<Entry> ours = [.. common], theirs = [.. common], expected = [.. common];
        for (int i = 0; i < common.Count; i++)
        {
            if (random.Next(4) == 0)
                expected[i] = ours[i] = common[i] with { Version = 2 };
            if (random.Next(4) == 0)
                (theirs[i], expected[i]) = (common[i] with { Link = "x" }, expected[i] with { Link = "x" });
        }
        int place = random.Next(common.Count + 1);
        foreach (List<Entry> side in (List<Entry>[])[ours, theirs, expected])
            side.Insert(place, new Entry("shared", 1, ""));
        byte[] Text(List<Entry> entries) => Encoding.UTF8.GetBytes($"[\n{string.Concat(entries.Select(layout))}]\n");
        Three<byte[]> texts = new Three<List<Entry>>(common, ours, theirs).Select(Text);

        bool asked = false;
        byte[] merged = TextMerge.Merge(texts, (disputed, _) =>
        {
            asked = true;
            return place % 2 == 0 ? disputed.Ours : disputed.Theirs;
        });

        string shown = $"{Shown(texts)} gave {Shown(merged)}";
        Assert.True(merged.AsSpan().Count("shared"u8) == 1, shown);
        Assert.True(asked || merged.SequenceEqual(Text(expected)), shown);
        if (TextMerge.TryAsGit(texts) is byte[] asGit)
            Assert.Equal(Text(expected), asGit);
    }, cases: 1000);

    private static Func<Entry, string>[] Layouts =>
    [
        entry => $"  {entry.Name}: {{\n    version: {entry.Version}\n    size: 0\n    link: {entry.Link}\n  }},\n",
        entry => $"  {{\n    version: {entry.Version}\n    name: {entry.Name}\n    link: {entry.Link}\n  }},\n",
        entry => $"version: {entry.Version}\nsize: 0\nlink: {entry.Link}\nname: {entry.Name}\n\n",
    ];

    // Both sides take lines out and put lines in, but they never put in the same line, so Git has nothing to double.
    private static Three<byte[]> RepetitiveTexts(Random random)
    {
        int alphabet = random.Pick(2, 4, 6, 40);
        string[] ends = random.Pick<string[]>(["\n"], ["\n"], ["\r\n"], ["\n", "\n", "\r\n", "\r"]);
        string Line(int letter) => $"{letter}{ends[letter % ends.Length]}";
        List<int> common = [.. Enumerable.Range(0, random.Pick(5, 20, 60, 300)).Select(_ => random.Next(alphabet))];
        List<int> Edited(int parity)
        {
            List<int> lines = [.. common];
            for (int edits = random.Next(1, 4); edits > 0; edits--)
            {
                int place = random.Next(lines.Count + 1);
                int letters = random.Pick(alphabet, 1000);
                lines.RemoveRange(place, Math.Min(random.Pick(0, 1, 3), lines.Count - place));
                lines.InsertRange(place, Enumerable.Range(0, random.Pick(0, 1, 2, 12)).Select(_ => (random.Next(letters) & ~1) + parity));
            }
            return lines;
        }
        bool endsOpen = random.Next(4) == 0;
        byte[] Text(List<int> lines)
        {
            string text = string.Concat(lines.Select(Line));
            return Encoding.UTF8.GetBytes(endsOpen != (random.Next(10) == 0) ? text.TrimEnd() : text);
        }
        return new Three<List<int>>(common, Edited(0), Edited(1)).Select(Text);
    }

    private static string Shown(Three<byte[]> texts) => $"{texts.Select(Shown)}";

    private static string Shown(byte[] text) => Encoding.UTF8.GetString(text).Replace('\n', '|').Replace('\r', '~');

    private sealed record Entry(string Name, int Version, string Link);
}
