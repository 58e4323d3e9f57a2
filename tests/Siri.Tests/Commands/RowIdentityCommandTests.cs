using System.Text.Json;
using Siri.Store;
using Siri.Tables.Merging;
using Siri.Versioning;

namespace Siri.Tests.Commands;

/// <summary>Diff, merge, blame and history of tables whose keys were renumbered or corrected, and of rows that both sides added.</summary>
public sealed class RowIdentityCommandTests : IDisposable
{
    private const string Trees = "id,tree,state\n1,rowan,ok\n2,hazel,ok\n3,larch,ok\n";
    private const string Renumbered = "id,tree,state\n1,aspen,ok\n2,rowan,ok\n3,hazel,sick\n4,larch,ok\n";
    private const string Codes = "code,tree,plot\nT10,rowan,brook\nT20,hazel,hill\n";

    private readonly Sandbox work = new();

    public void Dispose() => work.Dispose();

    [Fact]
    public void A_diff_names_the_renumbering_once_and_then_shows_the_edits()
    {
        work.Begin("t.csv", Trees).Write("t.csv", Renumbered);

        Assert.Equal("""
            t.csv: 1 row added, 1 modified, 2 renumbered
              ~ column id numbered afresh
                id
              + 1   tree=aspen  state=ok
              ~ 3   id     2 → 3
                    state  ok → sick

            """, work.Run("diff"));
    }

    [Fact]
    public void In_json_a_changed_key_is_an_edit_if_it_was_guessed_and_a_removed_and_an_added_row_if_it_was_declared()
    {
        work.Write("a.csv", Codes);
        work.Write("b.csv", Codes.Replace("T20", "T02"));
        JsonElement Table(params string[] options) =>
            work.Json(["diff", "--no-index", "a.csv", "b.csv", .. options]).GetProperty("tables")[0];

        Assert.Equal("""[{"op":"modified","key":["T02"],"old":{"code":"T20"},"new":{"code":"T02"}}]""",
            Table().GetProperty("rows").GetRawText());
        Assert.Equal("""[{"op":"added","key":["T02"],"was":["T20"],"new":{"code":"T02","tree":"hazel","plot":"hill"}},"""
            + """{"op":"removed","key":["T20"],"old":{"code":"T20","tree":"hazel","plot":"hill"}}]""",
            Table("--key", "code").GetProperty("rows").GetRawText());
        Assert.Equal("""{"added":1,"removed":1,"modified":0}""", Table("--key", "code", "--stat").GetProperty("summary").GetRawText());
    }

    [Fact]
    public void Blame_and_history_follow_a_row_through_a_renumbering()
    {
        string first = work.Begin("t.csv", Trees).Head;
        work.Commit("t.csv", Renumbered);

        Assert.Equal([work.Head, first, work.Head, first],
            work.Json("blame", "t.csv").EnumerateArray().Select(row => row.GetProperty("id").GetString()));
        Assert.Equal(["modified", "added"], Ops("4"));
        Assert.Equal("larch", work.Json("history", "t.csv", "4")[1].GetProperty("new").GetProperty("tree").GetString());
        Assert.Equal(["added"], Ops("1"));
    }

    [Fact]
    public void History_finds_a_row_under_its_old_key_and_its_new()
    {
        work.Begin("t.csv", Codes, "--key", "code").Commit("t.csv", Codes.Replace("T20", "T02"));

        Assert.Equal(["modified", "added"], Ops("T02"));
        Assert.Equal(["modified", "added"], Ops("T20"));
    }

    [Theory]
    [InlineData("cells", "id,tree,state\n1,aspen,ok\n2,rowan,felled\n3,hazel,sick\n4,larch,ok\n")]
    [InlineData("key", "id,tree,state\n1,aspen,felled\n2,rowan,ok\n3,hazel,sick\n4,larch,ok\n")]
    public void A_renumbered_declared_key_is_one_question(string guide, string merged)
    {
        work.Diverge("t.csv", Trees, Renumbered, Trees.Replace("rowan,ok", "rowan,felled"), "--key", "id").Exits(1, "merge", "other");
        Assert.Equal("key", Assert.Single(work.Json("conflicts").EnumerateArray()).GetProperty("kind").GetString());
        work.Exits(2, "resolve", "--value", "either");

        work.Run("resolve", "--by", guide);
        work.Run("merge", "--continue");
        Assert.Equal(merged, work.Run("show", "HEAD:t.csv"));

        work.Run("reset", "--hard", "HEAD~1");
        work.Input = [(byte)guide[0], (byte)'\n'];
        work.Run("merge", "other", "--interactive");
        Assert.Equal(merged, work.Read("t.csv"));
    }

    [Fact]
    public void Two_added_rows_can_be_settled_cell_by_cell()
    {
        work.Diverge("t.csv", Trees, Trees + "4,maple,ok\n", Trees + "4,holly,sick\n").Exits(1, "merge", "other");

        Assert.Equal("Settled 1 conflict; 1 left\n", work.Run("resolve", "t.csv", "4", "--column", "state", "--theirs"));
        Assert.Equal(Trees + "4,maple,sick\n", work.Read("t.csv"));
        Assert.Matches("add-add +4 +\\(none\\) +tree=maple +tree=holly\n$", work.Run("conflicts"));
        work.Run("resolve", "t.csv", "4", "--column", "tree", "--value", "yew");
        work.Run("merge", "--continue");
        Assert.Equal(Trees + "4,yew,sick\n", work.Run("show", "HEAD:t.csv"));

        work.Run("reset", "--hard", "HEAD~1");
        work.Input = "c\nt\no\n"u8.ToArray();
        work.Run("merge", "other", "--interactive");
        Assert.Equal(Trees + "4,holly,ok\n", work.Read("t.csv"));
    }

    [Fact]
    public void A_program_can_settle_two_added_rows_cell_by_cell()
    {
        work.Diverge("t.csv", Trees, Trees + "4,maple,ok\n", Trees + "4,holly,sick\n").Exits(1, "merge", "other");
        using var repository = Repository.Open(work.Path);
        IReadOnlyList<Conflict> cells = Assert.Single(repository.Conflicts).Cells;

        Assert.Equal(["tree", "state"], cells.Select(cell => cell.Column));
        Assert.Equal(MergeStatus.Conflicts, repository.ResolveConflict(cells[0], Resolution.Ours).Status);
        Assert.Throws<SiriException>(() => repository.ResolveConflict(cells[0], Resolution.Theirs));
        Assert.Equal(MergeStatus.Merged, repository.ResolveConflict(cells[1], Resolution.Theirs).Status);
        Assert.Equal(Trees + "4,maple,sick\n", work.Read("t.csv"));
    }

    [Fact]
    public void Nearly_equal_keyless_rows_can_both_be_kept_without_a_new_key()
    {
        work.Diverge("t.csv", Trees, Trees + "7,maple,ok\n", Trees + "7,maple,old\n", "--no-key").Exits(1, "merge", "other");

        work.Run("resolve", "--keep-both");

        Assert.Equal(Trees + "7,maple,ok\n7,maple,old\n", work.Read("t.csv"));
    }

    [Fact]
    public void A_table_that_was_moved_during_a_merge_has_its_conflicts_under_its_new_name()
    {
        work.Diverge("t.csv", Trees, Trees.Replace("rowan", "ours"), Trees.Replace("rowan", "theirs")).Exits(1, "merge", "other");
        work.Run("mv", "t.csv", "u.csv");

        work.Run("resolve", "u.csv", "--theirs");

        Assert.Equal(Trees.Replace("rowan", "theirs"), work.Read("u.csv"));
    }

    [Fact]
    public void A_changed_title_is_in_the_json_diff_and_stands_against_deleting_the_file()
    {
        work.Begin("t.csv", "In tonnes\n\nid,n\n1,5\n2,6\n").Run("switch", "-c", "other");
        work.Write("t.csv", "In pounds\n\nid,n\n1,5\n2,6\n");
        Assert.Equal("""{"old":"In tonnes\n","new":"In pounds\n"}""",
            work.Json("diff").GetProperty("tables")[0].GetProperty("around").GetRawText());
        work.Run("commit", "-m", "title");
        work.Run("switch", "main");
        work.Run("rm", "t.csv");
        work.Run("commit", "-m", "drop");

        work.Exits(1, "merge", "other");
    }

    private IEnumerable<string?> Ops(string key) =>
        work.Json("history", "t.csv", key).EnumerateArray().Select(each => each.GetProperty("op").GetString());
}
