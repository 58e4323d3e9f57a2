using System.Text.Json;
using System.Text.RegularExpressions;

namespace Siri.Tests.Merging;

public sealed class HandEditProperties
{
    private const int Rows = 6, Columns = 4;

    /// <summary>
    /// Every cell names its row, as in <c>r2c1-hand3</c>, so that a row can be counted whatever was done to it. An edit may go only if
    /// it was typed over a disputed cell, which our side marks.
    /// </summary>
    [Theory]
    [InlineData("t.csv", "--key=k")]
    [InlineData("t.csv", "--no-key")]
    [InlineData("t.json", "--key=k")]
    [InlineData("t.json", "--no-key")]
    [InlineData("t.md", "--raw")]
    public void No_hand_edit_is_lost_and_no_row_is_doubled(string name, string option) => Property.HoldsForSeeds(random =>
    {
        using var work = new Sandbox();
        List<string[]> common = [.. Enumerable.Range(0, Rows).Select(NewRow)];
        (List<string[]> ours, List<string[]> theirs) = Sides(common, random);
        work.Diverge(name, Text(name, common), Text(name, ours), Text(name, theirs), option).Try("merge", "other");

        var kept = new List<string>();
        for (int step = 0; work.Json("conflicts") is var conflicts && conflicts.GetArrayLength() > 0; step++)
        {
            JsonElement conflict = conflicts[random.Next(conflicts.GetArrayLength())];
            string before = EditByHand(work.Read(name), $"hand{step}", conflicts, kept, random);
            work.Write(name, before);
            string[] key = [.. conflict.GetProperty("key").EnumerateArray().Select(part => part.GetString()!)];
            string[] resolve = ["resolve", name, .. random.Next(4) == 0 ? [] : key];
            if (work.Try([.. resolve, random.Pick("--ours", "--theirs", "--theirs", "--base", "--value=typed", "--edited")]).Code != 0)
            {
                Assert.Equal(before, work.Read(name));
                work.Run([.. resolve, "--edited"]);
            }
            AssertWhole(work.Read(name), kept, before);
        }
        work.Try("merge", "--continue");
        Assert.Equal(work.Read(name), work.Run("show", $"HEAD:{name}"));
    }, cases: 12);

    private static string[] NewRow(int row) => [$"k{row}", .. Enumerable.Range(0, Columns).Select(column => $"r{row}c{column}")];

    private static (List<string[]> Ours, List<string[]> Theirs) Sides(List<string[]> common, Random random)
    {
        List<string[]> ours = [], theirs = [];
        foreach (string[] row in common)
        {
            int column = random.Next(1, Columns + 1), fate = random.Next(8);
            string[] Edited(string side) => [.. row.Select((cell, i) => i == column && fate < 5 ? $"{cell}-{side}" : cell)];
            if (fate != 0)
                ours.Add(Edited("ours"));
            if (fate != 1)
                theirs.Add(Edited("theirs"));
        }
        return (ours, theirs);
    }

    private static string Text(string name, List<string[]> rows)
    {
        string[] header = ["k", .. Enumerable.Range(0, Columns).Select(column => $"c{column}")];
        string Object(string[] row) => $"  {{{string.Join(", ", header.Zip(row, (member, cell) => $"\"{member}\": \"{cell}\""))}}}";
        return Path.GetExtension(name) switch
        {
            ".csv" => string.Concat(rows.Prepend(header).Select(row => string.Join(',', row) + "\n")),
            ".json" => $"[\n{string.Join(",\n", rows.Select(Object))}\n]\n",
            _ => string.Concat(rows.SelectMany(row => row).Select(cell => cell + "\n")),
        };
    }

    private static string EditByHand(string text, string mark, JsonElement conflicts, List<string> kept, Random random)
    {
        bool IsDisputed(string cell) => conflicts.EnumerateArray().Any(conflict =>
            conflict.GetProperty("kind").GetString() is "cell" or "text"
            && conflict.GetProperty("ours").ToString().Split('\n').Any(disputed => disputed.StartsWith(cell, StringComparison.Ordinal)));
        return Regex.Replace(text, @"(r\dc\d)[-\w]*", cell =>
        {
            if (random.Next(8) > 0 || cell.Value.Contains("hand", StringComparison.Ordinal))
                return cell.Value;
            string edited = $"{cell.Groups[1].Value}-{mark}";
            if (!IsDisputed(cell.Groups[1].Value))
                kept.Add(edited);
            return edited;
        });
    }

    private static void AssertWhole(string text, List<string> kept, string before)
    {
        string story = $"{before}became\n{text}";
        Assert.True(kept.TrueForAll(text.Contains), $"an edit is lost:\n{story}");
        Assert.True(Regex.Matches(text, @"r\dc\d").CountBy(cell => cell.Value).All(each => each.Value == 1), $"a row is doubled:\n{story}");
        Assert.DoesNotContain("dset-answer", text);
    }
}
