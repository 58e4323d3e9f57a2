using System.Text;
using Siri.Tables.Merging;

namespace Siri.Tests.Merging;

/// <summary>Texts are written with a space for each line end, and a conflict as &lt;base|ours|theirs&gt;.</summary>
public sealed class TextMergeTests
{
    [Theory]
    [InlineData("a b c ", "A b c ", "a B c ", "A B c ")]
    [InlineData("a b ", "a B ", "a b c ", "a B c ")]
    [InlineData("a b c ", "a c ", "a b new c ", "a new c ")]
    public void Changes_to_neighbouring_lines_both_apply(string common, string ours, string theirs, string expected) =>
        AssertMerges(common, ours, theirs, expected);

    [Theory]
    [InlineData("a b ", "A x y b ", "a x y b ", "A x y b ")]
    [InlineData("a b ", "a x y B ", "a x y b ", "a x y B ")]
    [InlineData("a x x b ", "A x x x b ", "a x x x b ", "A x x x b ")]
    [InlineData("ash v1 end elm v1 end ", "ash v2 end oak v1 end elm v1 end ", "ash v1 end oak v1 end elm v1 end ",
        "ash v2 end oak v1 end elm v1 end ")]
    public void A_block_inserted_by_both_beside_an_edit_is_written_once(string common, string ours, string theirs, string expected) =>
        AssertMerges(common, ours, theirs, expected);

    [Theory]
    [InlineData("a z ", "a x 1 y z ", "a x 2 y z ", "a x <|1 |2 >y z ")]
    [InlineData("a z ", "a x z ", "a x y z ", "a x <||y >z ")]
    [InlineData("ash=1 elm=1 fir=1 ", "ash=2 elm=2 fir=2 ", "ash=1 elm=3 fir=1 ", "ash=2 <elm=1 |elm=2 |elm=3 >fir=2 ")]
    [InlineData("a b ", "A 1 ", "A 2 ", "A <b |1 |2 >")]
    [InlineData("a b ", "a B", "a b c ", "a <b |B|b c >")]
    public void A_conflict_covers_only_the_lines_in_dispute(string common, string ours, string theirs, string expected) =>
        Assert.Equal(expected, Merge(common, ours, theirs));

    [Fact]
    public void A_large_text_that_one_side_shuffled_still_merges()
    {
        string[] lines = [.. Enumerable.Range(0, 150_000).Select(number => $"{number} ")];
        string common = string.Concat(lines);
        new Random(1).Shuffle(lines);
        string shuffled = string.Concat(lines);

        AssertMerges($"{common}- end ", $"{shuffled}- end ", $"{common}- END ", $"{shuffled}- END ");
    }

    private static void AssertMerges(string common, string ours, string theirs, string expected)
    {
        Assert.Equal(expected, Merge(common, ours, theirs));
        Assert.Equal(expected, Merge(common, theirs, ours));
    }

    private static string Merge(params string[] versions)
    {
        Three<byte[]> texts = new Three<int>(0, 1, 2).Select(i => Encoding.UTF8.GetBytes(versions[i].Replace(' ', '\n')));
        byte[] merged = TextMerge.Merge(texts,
            (lines, _) => [.. "<"u8, .. lines.Base, .. "|"u8, .. lines.Ours, .. "|"u8, .. lines.Theirs, .. ">"u8]);
        return Encoding.UTF8.GetString(merged).Replace('\n', ' ');
    }
}
