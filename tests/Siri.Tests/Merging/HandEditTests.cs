namespace Siri.Tests.Merging;

public sealed class HandEditTests : IDisposable
{
    private readonly Sandbox work = new();

    [Theory]
    [InlineData("--ours", "1 OURS HAND 4 ", "1 OURS HAND 4 ")]
    [InlineData("--theirs", "1 OURS HAND 4 ", "1 THEIRS HAND 4 ")]
    [InlineData("--base", "HAND OURS 3 4 ", "HAND 2 3 4 ")]
    [InlineData("--value=V", "1 above OURS below 3 4 ", "1 above V below 3 4 ")]
    [InlineData("--ours", "1 typed 3 HAND ", "1 OURS 3 HAND ")]
    [InlineData("--theirs", "1 typed 3 HAND ", "1 THEIRS 3 HAND ")]
    [InlineData("--theirs", "1 THEIRS 3 HAND ", "1 THEIRS 3 HAND ")]
    [InlineData("--ours", "1 typed HAND 4 ", "1 typed HAND 4 ")]
    [InlineData("--edited", "1 typed 3 4 ", "1 typed 3 4 ")]
    [InlineData("--theirs", "1 typed HAND 4 ", null)]
    [InlineData("--theirs", "1 typed more 3 4 ", null)]
    public void In_text_an_answer_replaces_only_the_disputed_lines(string answer, string edited, string? expected)
    {
        static string Text(string words) => words.Replace(' ', '\n');
        Open("n.md", Text("1 2 3 4 "), Text("1 OURS 3 4 "), Text("1 THEIRS 3 4 "));
        AssertResolves("n.md", Text(edited), answer, expected is null ? null : Text(expected));
    }

    [Theory]
    [InlineData("--ours", "y,OURS,HAND,2,2", "y,OURS,HAND,2,2")]
    [InlineData("--theirs", "y,OURS,HAND,2,2", "y,THEIRS,HAND,2,2")]
    [InlineData("--ours", "y,typed,2,2,2", "y,OURS,2,2,2")]
    [InlineData("--ours", "all,of,it,is,new", "all,of,it,is,new")]
    public void A_keyless_row_is_not_doubled(string answer, string edited, string expected)
    {
        static string Table(string row) => $"a,b,c,d,e\nx,1,1,1,1\nx,1,2,1,1\n{row}\n";
        Open("k.csv", Table("y,2,2,2,2"), Table("y,OURS,2,2,2"), Table("y,THEIRS,2,2,2"), "--no-key");
        AssertResolves("k.csv", Table(edited), answer, Table(expected));
    }

    [Fact]
    public void A_keyless_row_that_was_put_back_by_hand_is_not_put_back_again()
    {
        Open("k.csv", "a,b,c\nx,1,1\ny,2,2\nz,3,3\n", "a,b,c\ny,2,2\nz,3,3\n", "a,b,c\nx,1,9\ny,2,2\nz,3,3\n", "--no-key");
        work.Write("k.csv", "a,b,c\ny,2,2\nz,3,3\nx,1,9\n");

        work.Try("resolve", "--theirs");

        Assert.Single(work.Read("k.csv").Split('\n'), "x,1,9");
    }

    [Theory]
    [InlineData("1,OURS,x\n2,b,y\n", "2,b,y\n", "1,OURS,HAND\n2,b,y\n", null)]
    [InlineData("1,OURS,x\n2,b,y\n", "2,b,y\n", "1,OURS,x\n2,b,HAND\n", "2,b,HAND\n")]
    [InlineData("1,OURS,x\n2,b,y\n", "1,THEIRS,x\n2,b,y\n", "2,b,y\n", null)]
    [InlineData("2,b,y\n", "1,THEIRS,x\n2,b,y\n", "1,HAND,x\n2,b,y\n", null)]
    [InlineData("1,a,x\n2,b,y\n3,OURS,z\n", "1,a,x\n2,b,y\n3,THEIRS,z\n", "1,a,x\n2,b,y\n3,typed,HAND\n", "1,a,x\n2,b,y\n3,THEIRS,HAND\n")]
    public void An_answer_about_a_row_spares_what_was_edited_in_it(string ours, string theirs, string edited, string? expected)
    {
        const string Header = "id,p,q\n";
        Open("t.csv", Header + "1,a,x\n2,b,y\n", Header + ours, Header + theirs, "--key", "id");
        AssertResolves("t.csv", Header + edited, "--theirs", expected is null ? null : Header + expected);
    }

    [Fact]
    public void A_column_that_was_edited_by_hand_is_not_dropped()
    {
        Open("t.csv", "id,p,q\n1,a,x\n2,b,y\n", "id,p,q\n1,a,OURS\n2,b,y\n", "id,p\n1,a\n2,b\n", "--key", "id");
        AssertResolves("t.csv", "id,p,q\n1,a,OURS\n2,b,HAND\n", "--theirs", null);
    }

    [Theory]
    [InlineData("--ours", "OURS")]
    [InlineData("--theirs", "THEIRS")]
    public void In_json_an_answer_replaces_only_the_disputed_member(string answer, string expected)
    {
        static string Json(string p, string q) => $"[\n  {{\"id\": 1, \"o\": {{\"p\": \"{p}\", \"q\": \"{q}\"}}}},\n  {{\"id\": 2}}\n]\n";
        Open("t.json", Json("a", "x"), Json("OURS", "x"), Json("THEIRS", "x"));
        AssertResolves("t.json", Json("typed", "HAND"), answer, Json(expected, "HAND"));
    }

    [Fact]
    public void A_file_that_no_longer_parses_is_left_alone()
    {
        Open("t.json", "[{\"id\": 1, \"p\": 1}]", "[{\"id\": 1, \"p\": 2}]", "[{\"id\": 1, \"p\": 3}]");
        work.Write("t.json", "[{\"id\": 1, \"p\": 2, HAND");

        Assert.Contains("t.json", work.Exits(2, "resolve", "--theirs").Error);

        Assert.Equal("[{\"id\": 1, \"p\": 2, HAND", work.Read("t.json"));
        Assert.Equal(1, work.Json("conflicts").GetArrayLength());
    }

    [Fact]
    public void Two_conflicts_at_one_line_of_our_text_each_take_their_own_answer()
    {
        Open("n.md", "a\nb\nc\nd\n", "c\nOURS\n", "THEIRS\nb\n");
        work.Input = "t\no\n"u8.ToArray();

        work.Run("resolve");

        Assert.Equal("THEIRS\nb\nc\nOURS\n", work.Read("n.md"));
    }

    [Fact]
    public void Undo_brings_back_what_an_answer_replaced()
    {
        Open("t.csv", "id,p\n1,a\n", "id,p\n1,OURS\n", "id,p\n1,THEIRS\n", "--key", "id");
        work.Write("t.csv", "id,p\n1,typed\n");

        Assert.Contains("replaces what was typed in 1 disputed place", work.Exits(0, "resolve", "--theirs").Error);
        work.Run("undo");

        Assert.Equal("id,p\n1,typed\n", work.Read("t.csv"));
    }

    public void Dispose() => work.Dispose();

    private void Open(string name, string common, string ours, string theirs, params string[] options) =>
        work.Diverge(name, common, ours, theirs, options).Exits(1, "merge", "other");

    // Where nothing is expected, the command must refuse, and the way out that it names must work.
    private void AssertResolves(string name, string edited, string answer, string? expected)
    {
        work.Write(name, edited);
        Outcome outcome = work.Exits(expected is null ? 1 : 0, "resolve", answer);
        Assert.Equal(expected ?? edited, work.Read(name));
        if (expected is null)
        {
            Assert.Contains($"dset resolve {name} --edited", outcome.Error);
            work.Run("resolve", name, "--edited");
        }
        work.Run("merge", "--continue");
        Assert.Equal(expected ?? edited, work.Run("show", $"HEAD:{name}"));
    }
}
