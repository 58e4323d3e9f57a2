using static Siri.Tests.Workflows.Folders;

namespace Siri.Tests.Workflows;

/// <summary>add, rm and mv.</summary>
public sealed class TrackingTests : IDisposable
{
    private readonly Sandbox box = new Sandbox().Begin("a.csv", Rows(5));

    public void Dispose() => box.Dispose();

    [Fact]
    public void The_list_of_tables_gives_a_key_by_its_whole_name()
    {
        box.Write("b.csv", "api key name,n\nx,1\n");
        box.Run("add", "b.csv", "--key", "api key name");
        box.Run("commit", "-m", "b");
        Assert.Contains("  api key name  ", box.Run("tables"));
    }

    [Fact]
    public void A_folder_adds_all_but_what_is_ignored_clutter_or_another_repository()
    {
        box.Write(".dsetignore", "*.log\n!keep.log\nbuild/\n/top.txt\n");
        box.Write("data/.dsetignore", "secret*\n!own.log\n");
        string[] added = ["data/b.txt", "data/keep.log", "data/own.log", "data/top.txt", "secret.txt"];
        string[] left = ["run.log", "top.txt", "data/build/x.txt", "data/deep/secret.txt", "data/~$b.xlsx", ".git/config", "inner/x.txt"];
        Array.ForEach([.. added, .. left], name => box.Write(name, name));
        box.Run("init", "inner");
        box.Run("add", ".");
        Assert.Equal(string.Concat(((string[])[".dsetignore", "data/.dsetignore", .. added]).Select(name => $"A {name}\n")), box.Status());
        box.Run("add", "run.log");
        Assert.Contains("A run.log", box.Status());
    }

    [Theory, InlineData("missing.csv"), InlineData("../outside.csv"), InlineData(".dset/.gitignore"), InlineData("")]
    public void One_bad_path_adds_nothing(string path)
    {
        box.Write("b.csv", Rows(3));
        box.Write("../outside.csv", Rows(3));
        box.Exits(2, "add", "b.csv", path);
        Assert.Equal("? b.csv\n", box.Status());
    }

    [Fact]
    public void A_symbolic_link_is_never_read_through()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Making a link takes a privilege.");
        box.Write("../outside/b.csv", Rows(3));
        File.CreateSymbolicLink(box.PathOf("link"), box.PathOf("../outside"));
        box.Exits(2, "add", "link/b.csv");
        Assert.Contains("link is skipped", box.Exits(0, "add", ".").Error);
        File.Delete(box.PathOf("a.csv"));
        File.CreateSymbolicLink(box.PathOf("a.csv"), box.PathOf("../outside/b.csv"));
        box.Exits(2, "commit", "-m", "through a link");
    }

    [Fact]
    public void Rm_deletes_a_folders_tracked_files_and_only_those()
    {
        box.Add("data/deep/b.txt", "b");
        box.Run("commit", "-m", "second");
        box.Write("data/mine.txt", "mine");
        box.Run("rm", "data");
        Assert.Equal(["a.csv", "data/mine.txt"], box.WorkingFiles().Keys);
        Assert.False(box.Has("data/deep"));
        box.Exits(2, "rm", "data/mine.txt");
    }

    [Theory, InlineData("a.csv"), InlineData("new.csv")]
    public void Rm_refuses_content_that_is_in_no_commit(string name)
    {
        box.Add(name, Rows(6));
        box.Exits(1, "rm", ".");
        box.Run("rm", "--cached", name);
        Assert.Equal(Rows(6), box.Read(name));
        Assert.Contains($"? {name}", box.Status());
    }

    [Fact]
    public void Mv_carries_edits_and_settings()
    {
        box.Run("add", "a.csv", "--key", "name");
        box.Write("a.csv", Rows(5, 2));
        box.Run("mv", "a.csv", "data/");
        Assert.Equal(KeyValuePair.Create("data/a.csv", Rows(5, 2)), Assert.Single(box.WorkingFiles()));
        box.Run("mv", "data", "archive");
        box.Run("commit", "-m", "moved");
        Assert.Contains("changed", box.Run("get", "archive/a.csv", "item 703"));
    }

    [Fact]
    public void Mv_carries_a_file_that_cannot_be_read_as_a_table_just_now()
    {
        byte[] broken = [.. "id,name\n1,\"never closed\n"u8, 0, 0xFF];
        box.Write("a.csv", broken);
        box.Run("mv", "a.csv", "b.csv");
        Assert.Equal(broken, box.ReadBytes("b.csv"));
    }

    [Fact]
    public void A_change_of_case_alone_is_a_rename()
    {
        box.Run("branch", "lower");
        box.Run("mv", "a.csv", "A.csv");
        box.Run("commit", "-m", "upper");
        Assert.Equal(KeyValuePair.Create("A.csv", Rows(5)), Assert.Single(box.WorkingFiles()));
        box.Run("switch", "lower");
        Assert.Equal(KeyValuePair.Create("a.csv", Rows(5)), Assert.Single(box.WorkingFiles()));
    }

    [Fact]
    public void Mv_recognises_a_move_made_by_hand()
    {
        File.Move(box.PathOf("a.csv"), box.PathOf("b.csv"));
        box.Run("mv", "a.csv", "b.csv");
        Assert.Equal("R a.csv → b.csv\n", box.Status());
    }

    [Theory]
    [InlineData(1, "a.csv", "mine.txt"), InlineData(1, "a.csv", "mine.txt/a.csv"), InlineData(2, "a.csv", "a.csv")]
    [InlineData(2, "mine.txt", "b.txt"), InlineData(2, "a.csv", "../a.csv"), InlineData(2, "a.csv", ".git/a.csv")]
    public void A_move_that_is_refused_changes_nothing(int code, string from, string to)
    {
        box.Write("mine.txt", "mine");
        string before = box.Picture();
        box.Exits(code, "mv", from, to);
        Assert.Equal(before, box.Picture());
    }

    [Fact]
    public void A_private_file_stays_private_when_it_is_replaced_or_moved()
    {
        if (OperatingSystem.IsWindows())
            return;
        const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        File.SetUnixFileMode(box.PathOf("a.csv"), Private);
        box.Write("a.csv", Rows(6));
        box.Run("restore", "a.csv");
        box.Run("mv", "a.csv", "b.csv");
        Assert.Equal(Private, File.GetUnixFileMode(box.PathOf("b.csv")));
    }

    [Fact]
    public void Making_a_script_executable_is_a_change_that_a_clone_gets()
    {
        if (OperatingSystem.IsWindows())
            return;
        box.Add("clean.sh", "echo\n");
        box.Run("commit", "-m", "second");
        File.SetUnixFileMode(box.PathOf("clean.sh"), (UnixFileMode)0b111_101_101);
        Assert.Equal("M clean.sh\n", box.Status());
        box.Run("restore", "clean.sh");
        Assert.Equal("", box.Status());
        File.SetUnixFileMode(box.PathOf("clean.sh"), (UnixFileMode)0b111_101_101);
        box.Status();
        box.Run("commit", "-m", "third");
        Assert.True(File.GetUnixFileMode(box.CloneAs("clone").PathOf("clean.sh")).HasFlag(UnixFileMode.UserExecute));
    }
}
