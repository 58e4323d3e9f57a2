using System.Text.Json;

namespace Siri.Tests.Workflows;

public sealed class BrokenVersionTests : IDisposable
{
    // A fresh guess would take id once it is unique, so a key of sku shows that the old one was kept.
    private const string Good = "id,sku,qty\n1,A,10\n1,B,20\n3,C,30\n4,D,40\n5,E,50\n";
    private const string Mended = "id,sku,qty\n1,A,10\n2,B,20\n3,C,30\n4,D,40\n5,E,50\n";
    private const string Broken = "id,sku,qty\n1,A,10\n1,\"B,20\n3,C,30\n4,D,40\n5,E,50\n";
    private const string Problem = "line 3, column 3: the quote that opens here is not closed";

    private readonly Sandbox work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public void A_commit_stops_with_the_line_and_names_the_way_out()
    {
        work.Begin("t.csv", Good).Write("t.csv", Broken);

        string error = work.Exits(2, "commit", "-m", "broken").Error;

        Assert.Contains(Problem, error);
        Assert.Contains("dset commit --no-verify", error);
    }

    [Theory]
    [InlineData("t.csv")]
    [InlineData("t.txt")]
    [InlineData("t.csv", "--key", "sku")]
    public void The_key_outlasts_versions_that_were_recorded_as_text(string name, params string[] options)
    {
        work.Begin(name, Good, options);
        CommitBroken(name, Broken);
        work.Write(name, Broken + "6,F,60\n");
        work.Exits(2, "commit", "-m", "still broken");
        CommitBroken(name, Broken + "6,F,60\n");
        work.Run("mv", name, $"new-{name}");
        work.Run("commit", "-m", "rename");

        work.Commit($"new-{name}", Mended);

        Assert.Equal(Broken, work.Run("show", $"HEAD~3:{name}"));
        Assert.Equal("2", work.Json("get", $"new-{name}", "B").GetProperty("id").GetString());
    }

    [Fact]
    public void Other_commands_work_with_such_a_version_committed()
    {
        work.Begin("t.csv", Good).Run("branch", "before");
        CommitBroken("t.csv", Broken);

        Assert.Empty(work.Run("status", "--short"));
        work.Run("switch", "before");
        work.Run("switch", "main");
        work.Write("t.csv", Mended);
        work.Run("restore", "t.csv");
        work.Write("other.csv", Good);
        work.Run("add", "other.csv");
        work.Run("commit", "-m", "other");
        work.Run("verify");
        Assert.Equal(Broken, work.Read("t.csv"));
    }

    [Fact]
    public void Text_that_was_restored_over_a_table_stops_a_commit_too()
    {
        work.Begin("t.csv", Good);
        CommitBroken("t.csv", Broken);
        work.Commit("t.csv", Mended);
        work.Run("restore", "t.csv", "--source", "HEAD~1");

        Assert.Contains(Problem, work.Exits(2, "commit", "-m", "back").Error);
    }

    [Fact]
    public void An_open_merge_can_be_committed_with_a_broken_table_or_dropped()
    {
        work.Diverge("t.csv", Good, Good.Replace("10", "11"), Good.Replace("10", "12"));
        work.Exits(1, "merge", "other");
        work.Write("t.csv", Broken);
        work.Run("merge", "--abort");
        work.Exits(1, "merge", "other");
        work.Run("resolve", "--theirs");
        work.Write("t.csv", Broken);

        Assert.Contains("--no-verify", work.Exits(2, "merge", "--continue").Error);
        work.Run("commit", "--no-verify");

        Assert.Equal(2, work.Json("log")[0].GetProperty("parents").GetArrayLength());
        Assert.Equal(Broken, work.Run("show", "HEAD:t.csv"));
    }

    [Fact]
    public void A_broken_working_file_is_compared_as_text()
    {
        work.Begin("t.csv", Good).Write("t.csv", Broken);

        Outcome diff = work.Exits(1, "diff", "--exit-code");

        Assert.Contains("+ 1,\"B,20", diff.Text);
        Assert.Contains($"t.csv: {Problem}; it is taken as text", diff.Error);
    }

    [Fact]
    public void A_working_file_that_lost_its_declared_key_is_still_compared_by_cell()
    {
        work.Begin("t.csv", Mended, "--key", "sku").Write("t.csv", "id,qty\n1,10\n2,20\n3,30\n4,40\n5,50\n");

        JsonElement table = work.Json("diff").GetProperty("tables")[0];

        Assert.Equal("sku", table.GetProperty("columns").GetProperty("removed")[0].GetString());
    }

    [Fact]
    public void Loose_files_are_compared_and_merged_as_text()
    {
        work.Write("base.csv", Broken);
        work.Write("ours.csv", Good);
        work.Write("theirs.csv", Broken.Replace("50", "51"));

        Assert.Contains(Problem, work.Exits(0, "diff", "--no-index", "ours.csv", "theirs.csv").Error);
        Outcome merge = work.Exits(0, "merge-file", "base.csv", "ours.csv", "theirs.csv", "-p", "--key", "sku");

        Assert.Equal(Good.Replace("50", "51"), merge.Text);
        Assert.Contains($"base.csv: {Problem}", merge.Error);
    }

    [Fact]
    public void A_key_that_no_loose_file_has_is_a_mistake_in_the_command()
    {
        work.Write("t.csv", Good);

        string error = work.Exits(2, "merge-file", "t.csv", "t.csv", "t.csv", "--key", "nope").Error;

        Assert.Contains("there is no column nope", error);
        Assert.DoesNotContain("dset add", error);
    }

    private void CommitBroken(string name, string text)
    {
        work.Write(name, text);
        Assert.Contains(Problem, work.Exits(0, "commit", "-m", "broken", "--no-verify").Error);
    }
}
