namespace Siri.Tests.Merging;

/// <summary>Files that are moved, removed and added while a merge is open.</summary>
public sealed class OpenMergeFileTests : IDisposable
{
    private const string Conflicted = "data/t.csv", Clean = "data/clean.csv", Untouched = "data/notes.md";

    private readonly Sandbox work = new();

    [Theory]
    [InlineData(true, "merge", "--continue")]
    [InlineData(false, "merge", "--continue")]
    [InlineData(true, "commit", "-m", "merged")]
    public void A_moved_folder_is_in_the_merge_commit(bool movesFirst, params string[] finish)
    {
        Open();
        string[][] steps = [["mv", "data", "moved"], ["resolve", "--theirs"]];
        foreach (string[] step in movesFirst ? steps : steps.Reverse())
            work.Run(step);
        work.Run(finish);

        Assert.Equal(Table("THEIRS"), work.Run("show", "HEAD:moved/t.csv"));
        Assert.Equal("k,v\n7,new\n", work.Run("show", "HEAD:moved/clean.csv"));
        Assert.Equal("notes\n", work.Run("show", "HEAD:moved/notes.md"));
        Assert.False(Directory.Exists(work.PathOf("data")));
        work.Exits(1, "commit", "-m", "nothing is left over");
    }

    [Fact]
    public void An_answer_follows_a_file_that_was_moved_twice_and_edited()
    {
        Open();
        work.Run("mv", Conflicted, "u.csv");
        work.Run("mv", "u.csv", "v.csv");
        work.Write("v.csv", Table("OURS", "HAND"));
        work.Write(Conflicted, "other,thing\n1,2\n");
        work.Run("add", Conflicted);

        work.Run("resolve", "--theirs");
        work.Run("merge", "--continue");

        Assert.Equal(Table("THEIRS", "HAND"), work.Run("show", "HEAD:v.csv"));
        Assert.Equal("other,thing\n1,2\n", work.Run("show", $"HEAD:{Conflicted}"));
    }

    [Fact]
    public void A_file_that_was_moved_without_dset_is_not_committed_as_deleted()
    {
        Open();
        work.Run("resolve", "--theirs");
        File.Move(work.PathOf(Conflicted), work.PathOf("u.csv"));

        Assert.Contains($"dset mv {Conflicted} u.csv", work.Exits(1, "merge", "--continue").Error);
        work.Run("add", "u.csv");
        work.Run("merge", "--continue");

        Assert.Equal(Table("THEIRS"), work.Run("show", "HEAD:u.csv"));
        work.Exits(1, "commit", "-m", "nothing is left over");
    }

    [Fact]
    public void Abort_takes_back_the_move_of_a_merged_file_and_undo_brings_it_again()
    {
        Open();
        work.Run("mv", Conflicted, "u.csv");
        work.Write("u.csv", Table("OURS", "HAND"));

        work.Run("merge", "--abort");
        Assert.Equal(Table("OURS"), work.Read(Conflicted));
        Assert.False(File.Exists(work.PathOf("u.csv")));
        work.Exits(1, "commit", "-m", "nothing is left over");

        work.Run("undo");
        work.Run("resolve", "--theirs");
        Assert.Equal(Table("THEIRS", "HAND"), work.Read("u.csv"));
    }

    [Fact]
    public void What_was_added_and_removed_is_committed_and_other_edits_are_not()
    {
        Open();
        work.Write("new.md", "new\n");
        work.Write(Untouched, "edited\n");
        work.Run("add", "new.md");
        work.Run("rm", "--force", Conflicted);

        Assert.Contains("has been removed", work.Exits(1, "resolve", "--theirs").Error);
        work.Run("resolve", Conflicted, "--edited");
        work.Run("merge", "--continue");

        Assert.Equal("new\n", work.Run("show", "HEAD:new.md"));
        Assert.Equal("notes\n", work.Run("show", $"HEAD:{Untouched}"));
        work.Exits(2, "show", $"HEAD:{Conflicted}");
    }

    [Fact]
    public void Hand_edits_stay_with_their_file_when_an_answer_renames_it()
    {
        work.Begin("a.md", "first file\n").Write("b.csv", Table("b"));
        work.Run("add", "b.csv");
        work.Run("commit", "-m", "second");
        work.Run("switch", "-c", "other");
        work.Run("mv", "b.csv", "c.md");
        work.Run("commit", "-m", "theirs");
        work.Run("switch", "main");
        work.Run("mv", "a.md", "c.md");
        work.Run("commit", "-m", "ours");
        work.Exits(1, "merge", "other");
        work.Write("c.md", "first file\nHAND\n");

        work.Run("resolve", "--theirs");
        work.Run("merge", "--continue");

        Assert.Equal(Table("b"), work.Run("show", "HEAD:c.md"));
        Assert.Equal("first file\nHAND\n", work.Run("show", "HEAD:c.ours.md"));
    }

    public void Dispose() => work.Dispose();

    private static string Table(string disputed, string other = "y") => $"id,a\n1,{disputed}\n2,{other}\n3,z\n";

    private void Open()
    {
        work.Begin(Conflicted, Table("x")).Write(Clean, "k,v\n7,old\n");
        work.Write(Untouched, "notes\n");
        work.Run("add", "data");
        work.Run("commit", "-m", "more");
        work.Run("switch", "-c", "other");
        work.Write(Clean, "k,v\n7,new\n");
        work.Commit(Conflicted, Table("THEIRS"));
        work.Run("switch", "main");
        work.Commit(Conflicted, Table("OURS"));
        work.Exits(1, "merge", "other");
    }
}
