using System.Text;
using Siri.Tables;
using Siri.Tables.Merging;

namespace Siri.Tests.Merging;

/// <summary>The rules of docs/merging.md as base, ours, theirs and outcome. In a table's text, a slash ends a line.</summary>
public class MergeRuleTests
{
    private const string Base = "id,name,qty/1,ash,10/2,elm,20/3,oak,30/";

    private readonly Bench bench = new();

    [Theory]
    [InlineData("other cells", Base, "id,name,qty/1,ash,10/2,fir,20/3,oak,30/", "id,name,qty/1,box,10/2,elm,21/3,oak,30/",
        "id,name,qty/1,box,10/2,fir,21/3,oak,30/")]
    [InlineData("same edit", Base, "id,name,qty/1,ash,11/2,elm,21/3,oak,30/", "id,name,qty/1,ash,10/2,elm,21/3,oak,31/",
        "id,name,qty/1,ash,11/2,elm,21/3,oak,31/")]
    [InlineData("both delete", Base, "id,name,qty/1,ash,10/3,oak,30/", "id,name,qty/3,oak,30/", "id,name,qty/3,oak,30/")]
    [InlineData("delete against a new column", Base, "id,name,qty/1,ash,10/3,oak,30/", "id,name,qty,w/1,ash,10,a/2,elm,20,b/3,oak,30,c/",
        "id,name,qty,w/1,ash,10,a/3,oak,30,c/")]
    [InlineData("same new row", Base, Base + "4,fir,1/", Base + "4,fir,1/5,yew,2/", Base + "4,fir,1/5,yew,2/")]
    [InlineData("key order is kept", "id,v/2,a/20,b/", "id,v/2,a/10,x/20,b/100,p/", "id,v/2,a/9,y/20,b/99,q/",
        "id,v/2,a/9,y/10,x/20,b/99,q/100,p/")]
    [InlineData("descending key order is kept", "id,v/5,a/4,b/", "id,v/6,x/5,a/4,b/", "id,v/7,y/5,a/4,b/", "id,v/7,y/6,x/5,a/4,b/")]
    [InlineData("a new row keeps its place when its neighbour goes", "id,v/7,a/2,b/5,c/", "id,v/7,a/5,c/", "id,v/7,a/2,b/9,x/5,c/",
        "id,v/7,a/9,x/5,c/")]
    [InlineData("re-sort against edits", "id,v/7,c/2,a/5,b/", "id,v/2,a/5,b/7,c/", "id,v/7,x/5,b/6,y/", "id,v/5,b/6,y/7,x/")]
    [InlineData("re-sort by a value against an append", "id,v/1,c/2,a/3,b/", "id,v/2,a/3,b/1,c/", "id,v/1,c/2,a/3,b/4,z/",
        "id,v/2,a/3,b/1,c/4,z/")]
    [InlineData("line ends", Base, "id,name,qty\r/1,ash,10\r/2,elm,20\r/3,oak,30\r/", Base + "4,fir,1/",
        "id,name,qty\r/1,ash,10\r/2,elm,20\r/3,oak,30\r/4,fir,1\r/")]
    [InlineData("delimiter", "id,v/1,a/2,b/", "id;v/1;a/2;b/", "id,v/1,\"x,y\"/2,p;q/", "id;v/1;x,y/2;\"p;q\"/")]
    [InlineData("quoting", "id,v/1,a/2,b/", "\"id\",\"v\"/\"1\",\"a\"/\"2\",\"b\"/", "id,v/1,x/2,b/3,c/",
        "\"id\",\"v\"/\"1\",\"x\"/\"2\",\"b\"/\"3\",\"c\"/")]
    [InlineData("re-sort against quoting", "id,v/1,a/2,b/", "id,v/2,b/1,a/", "\"id\";\"v\"\r/\"1\";\"a\"\r/\"2\";\"x\"\r/",
        "\"id\";\"v\"\r/\"2\";\"x\"\r/\"1\";\"a\"\r/")]
    [InlineData("final line end", "id,v/1,a/2,b", "id,v/1,x/2,b", "id,v/1,a/2,b/3,c/", "id,v/1,x/2,b/3,c/")]
    [InlineData("an edited row keeps its other cells' quotes", "id,v,w/1,\"a\",b/2,c,d/3,e,f/", "id,v,w/1,\"a\",b/2,x,d/3,e,f/",
        "id,v,w/1,\"a\",y/2,c,d/3,e,f/", "id,v,w/1,\"a\",y/2,x,d/3,e,f/")]
    [InlineData("rename", Base, "id,name,count/1,ash,10/2,elm,20/3,oak,30/", "id,name,qty/1,ash,10/2,elm,21/3,oak,30/4,fir,5/",
        "id,name,count/1,ash,10/2,elm,21/3,oak,30/4,fir,5/")]
    [InlineData("rename with an edit", Base, "id,name,count/1,ash,11/2,elm,20/3,oak,30/", "id,name,qty/1,ash,10/2,elm,21/3,oak,30/",
        "id,name,count/1,ash,11/2,elm,21/3,oak,30/")]
    [InlineData("key renamed and moved", Base, "name,no,qty/ash,1,10/elm,2,20/oak,3,30/", "id,name,qty/1,ash,10/2,elm,21/3,oak,30/",
        "name,no,qty/ash,1,10/elm,2,21/oak,3,30/")]
    [InlineData("names swapped", Base, "id,qty,name/1,ash,10/2,elm,20/3,oak,30/", "id,name,qty/1,ash,10/2,fir,20/3,oak,30/",
        "id,qty,name/1,ash,10/2,fir,20/3,oak,30/")]
    [InlineData("move against a new row", Base, "id,qty,name/1,10,ash/2,20,elm/3,30,oak/", Base + "4,fir,5/",
        "id,qty,name/1,10,ash/2,20,elm/3,30,oak/4,5,fir/")]
    [InlineData("new column against a new row", "id,v/1,a/", "id,w,v/1,x,a/", "id,v/1,a/2,b/", "id,w,v/1,x,a/2,,b/")]
    [InlineData("same new column", "id,v/1,a/2,b/", "id,v,w/1,a,x/2,b,/", "id,v,w/1,a,/2,b,y/", "id,v,w/1,a,x/2,b,y/")]
    [InlineData("drop against other edits", Base, "id,name/1,ash/2,elm/3,oak/", "id,name,qty/1,box,10/2,elm,20/3,oak,30/4,fir,5/",
        "id,name/1,box/2,elm/3,oak/4,fir/")]
    [InlineData("padding a short row is no edit", "id,a,b/1,x/2,y,z/", "id,a,b/1,x,/2,y,z/", "id,a,b/2,y,z/", "id,a,b/2,y,z/")]
    [InlineData("title and footer", "Trees/March//id,v/1,a//Source: me/", "Trees/April//id,v/1,b//Source: me/",
        "Our trees/March//id,v/1,a/2,c//Source: us/", "Our trees/April//id,v/1,b/2,c//Source: us/")]
    [InlineData("comments", "id,v/1,a/2,b/3,c/", "id,v/1,x/2,b/3,c/", "id,v/1,a/# checked/2,b//3,c/", "id,v/1,x/# checked/2,b//3,c/")]
    [InlineData("rows for an empty table", "id,v/", "id,v/1,a/", "id,v/2,b/", "id,v/1,a/2,b/")]
    [InlineData("every row deleted", "id,v/1,a/", "id,v/", "id,v/1,a/2,b/", "id,v/2,b/")]
    public void Merges_cleanly_whichever_side_is_ours(string rule, string common, string ours, string theirs, string merged)
    {
        Assert.Equal((rule, merged, ""), Outcome(rule, common, ours, theirs, Bench.Keyed("id")));
        Assert.Equal((rule, merged, ""), Outcome(rule, common, theirs, ours, Bench.Keyed("id")));
    }

    [Theory]
    [InlineData("rows at one place", "id,v/7,a/2,b/", "id,v/7,a/9,c/2,b/", "id,v/7,a/1,d/2,b/", "id,v/7,a/9,c/1,d/2,b/",
        "id,v/7,a/1,d/9,c/2,b/")]
    [InlineData("two new columns", "id,v/1,a/", "id,v,w/1,a,x/", "id,v,z/1,a,y/", "id,v,w,z/1,a,x,y/", "id,v,z,w/1,a,y,x/")]
    [InlineData("both re-sort", "id,v/1,a/2,b/3,c/", "id,v/3,c/2,b/1,a/", "id,v/2,x/1,a/3,c/", "id,v/3,c/2,x/1,a/", "id,v/2,x/1,a/3,c/")]
    [InlineData("rows at one place in a re-saved file", "id,v/7,a/2,b/", "id,v/7,a/2,b/9,c/", "id;v/7;a/2;b/1;d/", "id;v/7;a/2;b/9;c/1;d/",
        "id;v/7;a/2;b/1;d/9;c/")]
    public void Where_order_is_a_choice_ours_comes_first(string rule, string common, string ours, string theirs, string merged,
        string swapped)
    {
        Assert.Equal((rule, merged, ""), Outcome(rule, common, ours, theirs, Bench.Keyed("id")));
        Assert.Equal((rule, swapped, ""), Outcome(rule, common, theirs, ours, Bench.Keyed("id")));
    }

    [Theory]
    [InlineData("Cell 2 qty", "id,name,qty/1,box,10/2,elm,21/3,oak,30/", "id,name,qty/1,ash,10/2,elm,22/3,yew,30/",
        "id,name,qty/1,box,10/2,elm,21/3,yew,30/", "id,name,qty/1,box,10/2,elm,22/3,yew,30/")]
    [InlineData("DeleteModify 2 ", "id,name,qty/1,box,10/3,oak,30/", "id,name,qty/1,ash,10/2,elm,22/3,oak,30/",
        "id,name,qty/1,box,10/3,oak,30/", "id,name,qty/1,box,10/2,elm,22/3,oak,30/")]
    [InlineData("AddAdd 4 ", Base + "4,fir,1/", Base + "4,yew,2/5,box,3/", Base + "4,fir,1/5,box,3/", Base + "4,yew,2/5,box,3/")]
    [InlineData("Cell 1 w", "id,name,qty,w/1,ash,10,x/2,elm,20,/3,oak,30,/", "id,name,qty,w/1,ash,10,y/2,elm,20,z/3,oak,30,/",
        "id,name,qty,w/1,ash,10,x/2,elm,20,z/3,oak,30,/", "id,name,qty,w/1,ash,10,y/2,elm,20,z/3,oak,30,/")]
    [InlineData("Column  qty", "id,name/1,box/2,elm/3,oak/", "id,name,qty/1,ash,10/2,elm,21/3,yew,30/", "id,name/1,box/2,elm/3,yew/",
        "id,name,qty/1,box,10/2,elm,21/3,yew,30/")]
    [InlineData("Column  qty", "id,name,count/1,box,10/2,elm,20/3,oak,30/", "id,name,stock/1,ash,10/2,elm,20/3,oak,31/",
        "id,name,count/1,box,10/2,elm,20/3,oak,31/", "id,name,stock/1,box,10/2,elm,20/3,oak,31/")]
    [InlineData("Column  qty", "id,name,qty_old,qty/1,ash,10,7/2,elm,20,8/3,oak,30,9/", "id,name,qty/1,box,10/2,elm,21/3,oak,30/",
        "id,name,qty_old,qty/1,box,10,7/2,elm,20,8/3,oak,30,9/", "id,name,qty_old,qty/1,box,10,7/2,elm,21,8/3,oak,30,9/")]
    [InlineData("Column  qty", "id,name,qty2/1,ash,a/2,elm,b/3,oak,c/", "id,name,qty/1,ash,10/2,elm,21/3,oak,30/",
        "id,name,qty2/1,ash,a/2,elm,b/3,oak,c/", "id,name,qty2,qty/1,ash,a,10/2,elm,b,21/3,oak,c,30/")]
    public void A_conflict_leaves_our_side_and_either_answer_keeps_the_other_edits(string conflict, string ours, string theirs,
        string ourWay, string theirWay)
    {
        Assert.Equal(("", ourWay, conflict), Outcome("", Base, ours, theirs, Bench.Keyed("id")));
        Assert.Equal(("", theirWay, ""), Outcome("", Base, ours, theirs, Bench.Keyed("id"), Resolution.Theirs));
        (_, string swapped, string swappedConflict) = Outcome("", Base, theirs, ours, Bench.Keyed("id"));
        Assert.Equal(conflict, swappedConflict);
        Assert.Equal(Sheet.Content(bench.Read("t.csv", theirWay.Replace('/', '\n'))),
            Sheet.Content(bench.Read("t.csv", swapped.Replace('/', '\n'))));
    }

    [Theory]
    [InlineData("t,n/ash,1/ash,1/elm,2/", "t,n/ash,1/ash,1/ash,1/elm,2/", "t,n/ash,1/ash,1/elm,3/", "t,n/ash,1/ash,1/ash,1/elm,3/")]
    [InlineData("t,n,k/ash,1,a/elm,2,b/ash,1,a/", "t,n,k/ash,5,a/elm,2,b/ash,1,a/", "t,n,k/ash,1,a/elm,2,b/ash,6,a/",
        "t,n,k/ash,5,a/elm,2,b/ash,6,a/")]
    [InlineData("t,n,k/ash,1,a/elm,2,b/ash,1,a/", "t,n,k/elm,2,b/ash,1,a/", "t,n,k/ash,1,a/elm,2,b/ash,6,a/", "t,n,k/elm,2,b/ash,6,a/")]
    [InlineData("t,n,k/ash,1,a/elm,2,b/", "t,n,k/ash,1,a/elm,3,b/", "t,n,k/ash,1,a/elm,2,c/", "t,n,k/ash,1,a/elm,3,c/")]
    [InlineData("t,n,k/ash,1,a/elm,2,b/oak,3,c/", "t,n,k/oak,3,c/elm,2,b/ash,1,a/", "t,n,k/ash,9,a/elm,2,b/oak,3,c/",
        "t,n,k/oak,3,c/elm,2,b/ash,9,a/")]
    [InlineData("t,n/ash,1/elm,2/", "t,n/ash,1/elm,2/fir,3/", "t,n/ash,5/elm,2/fir,3/", "t,n/ash,5/elm,2/fir,3/")]
    [InlineData("t,n/ash,1/elm,2/", "t,w,n/ash,x,1/elm,y,2/", "t,n/ash,1/elm,3/oak,4/", "t,w,n/ash,x,1/elm,y,3/oak,,4/")]
    [InlineData("1,2/3,4/5,6/", "0,0/1,2/3,4/5,6/", "3,4/5,7/", "0,0/3,4/5,7/")]
    public void Keyless_tables_merge_by_content_and_position(string common, string ours, string theirs, string merged)
    {
        Assert.Equal(("", merged, ""), Outcome("", common, ours, theirs, Bench.Keyed()));
        Assert.Equal(("", merged, ""), Outcome("", common, theirs, ours, Bench.Keyed()));
    }

    [Theory]
    [InlineData("id,a,b/1,x,p/1,y,q/2,z,r/", "id,a,b/1,x,P/1,y,q/2,z,r/", "id,a,b/1,x,p/1,y,Q/2,z,r/2,w,s/",
        "id,a,b/1,x,P/1,y,Q/2,z,r/2,w,s/")]
    [InlineData("id,a,b/1,x,p/1,y,q/", "id,a,b/1,y,q/", "id,a,b/1,x,p/1,y,Q/", "id,a,b/1,y,Q/")]
    public void Rows_that_share_a_key_merge_one_by_one(string common, string ours, string theirs, string merged)
    {
        TableOptions options = Bench.Keyed("id") with { AllowDuplicateKeys = true };
        Assert.Equal(("", merged, ""), Outcome("", common, ours, theirs, options));
        Assert.Equal(("", merged, ""), Outcome("", common, theirs, ours, options));
    }

    [Theory]
    [InlineData("""[{"id":1,"at":{"x":1.0,"y":2}}]""", """[{"id":1,"at":{"x":5.0,"y":2}}]""", """[{"id":1,"at":{"x":1.0,"z":null}}]""",
        """[{"id":1,"at":{"x":5.0,"z":null}}]""")]
    [InlineData("[/  {/    \"id\": 2,/    \"v\": \"a\"/  }/]/", "[/  {/    \"id\": 2,/    \"v\": \"b\"/  }/]/",
        """[{"id":1,"v":{"k":[1]}},{"id":2,"v":"a"}]""", """[{"id":1,"v":{"k":[1]}},{"id":2,"v":"b"}]""")]
    [InlineData("""[{"id":2,"v":"a"}]""", "[/  {/    \"id\": 2,/    \"v\": \"a\"/  }/]/", """[{"id":1,"v":{"k":true}},{"id":2,"v":"a"}]""",
        "[/  {/    \"id\": 1,/    \"v\": {/      \"k\": true/    }/  },/  {/    \"id\": 2,/    \"v\": \"a\"/  }/]/")]
    [InlineData("""[{"id":1,"n":"x"},{"id":2},{"id":3}]""", """[{"id":2},{"id":3}]""", """[{"id":1,"n":"x"},{"id":2,"n":"y"},{"id":3}]""",
        """[{"id":2,"n":"y"},{"id":3}]""")]
    [InlineData("""[{"id":1,"a":"x"},{"id":2,"a":"y"}]""", """[{"id":1,"b":"x"},{"id":2,"b":"y"}]""",
        """[{"id":1,"a":"x"},{"id":2,"a":"z"}]""", """[{"id":1,"b":"x"},{"id":2,"b":"z"}]""")]
    [InlineData("{\"v\":1,/\"rows\":[{\"id\":1},{\"id\":2}]}", "{\"v\":2,/\"rows\":[{\"id\":1},{\"id\":2}]}",
        "{\"v\":1,/\"rows\":[{\"id\":2}]}", "{\"v\":2,/\"rows\":[{\"id\":2}]}")]
    [InlineData("[]", """[{"id":1}]""", """[{"id":2}]""", """[{"id":1},{"id":2}]""")]
    public void Json_merges_by_member_in_the_file_s_own_style(string common, string ours, string theirs, string merged)
    {
        Assert.Equal(("", merged, ""), Outcome("", common, ours, theirs, Bench.Keyed("id"), name: "t.json"));
        Assert.Equal(("", merged, ""), Outcome("", common, theirs, ours, Bench.Keyed("id"), name: "t.json"));
    }

    [Fact]
    public void A_json_array_merges_by_element_and_a_typed_answer_keeps_its_type()
    {
        const string Common = """{"id":1,"at":{"xy":[1,2,3],"n":1}}""";
        const string Ours = """{"id":1,"at":{"xy":[5,2,4],"n":1}}""", Theirs = """{"id":1,"at":{"xy":[6,7,3],"n":2}}""";

        Assert.Equal(("", """{"id":1,"at":{"xy":[5,7,4],"n":2}}""", "Cell 1 at.xy.0"),
            Outcome("", Common, Ours, Theirs, null, name: "t.jsonl"));
        Assert.Equal(("", """{"id":1,"at":{"xy":[0.50,7,4],"n":2}}""", ""),
            Outcome("", Common, Ours, Theirs, null, Resolution.Value("0.50"), "t.jsonl"));
    }

    [Fact]
    public void Both_rows_with_a_new_key_can_be_kept() =>
        Assert.Equal(("", Base + "4,fir,1/5,yew,2/", ""),
            Outcome("", Base, Base + "4,fir,1/", Base + "4,yew,2/", Bench.Keyed("id"), Resolution.KeepBoth(["5"])));

    [Fact]
    public void Two_columns_that_get_one_name_are_both_kept() => Assert.Equal(("", "id,x,x_2/1,a,p/2,b,q/", "Column  x"),
        Outcome("", "id,v/1,a/2,b/", "id,x/1,a/2,b/", "id,v,x/1,a,p/2,b,q/", Bench.Keyed("id")));

    [Theory]
    [InlineData("a/b/c/d/", "A/b/c/d/", "a/B/c/d/e/", "A/B/c/d/e/", "")]
    [InlineData("a/b/c/", "a/x/c/", "a/y/c/d/", "a/x/c/d/", "Text 2 ")]
    [InlineData("a/b/", "a/x/b/", "a/y/b/", "a/x/b/", "Text 2 ")]
    [InlineData("a\0", "b\0", "c\0", "b\0", "Table  ")]
    public void Plain_files_merge_by_line_or_as_a_whole(string common, string ours, string theirs, string merged, string conflict) =>
        Assert.Equal(("", merged, conflict), Outcome("", common, ours, theirs, null, name: "notes.md"));

    [Fact]
    public void The_merged_file_keeps_its_encoding_unless_that_cannot_hold_the_text()
    {
        Encoding western = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
        FileVersion common = bench.ReadFile("t.csv", "id,v\n1,Åbo\n2,b\n"u8.ToArray());
        FileVersion legacy = bench.ReadFile("t.csv", western.GetBytes("id,v\n1,Åbo\n2,b\n"), previous: common);
        byte[] Merged(string cell) =>
            Bench.BytesOf(new FileMerge("t.csv", _ => null)
                .Run(new(common, bench.Read("t.csv", $"id,v\n1,Åbo\n2,{cell}\n", previous: common), legacy)).Version!);

        Assert.Equal(western.GetBytes("id,v\n1,Åbo\n2,Köln\n"), Merged("Köln"));
        Assert.Equal("id,v\n1,Åbo\n2,日本\n"u8, Merged("日本"));
        Assert.Contains("t.csv: windows-1252 cannot hold all the merged text, so the file is now UTF-8", bench.Notices);
    }

    [Fact]
    public void Sides_with_different_keys_or_settings_merge()
    {
        Table common = bench.Read("t.csv", "a,b\nid,v\n1,x\n2,y\n", Bench.Keyed());
        Table ours = bench.Read("t.csv", "a,b\nid,v\n2,y\n1,z\n", new() { Key = ["id"], HeaderRow = 2 });
        Table theirs = bench.Read("t.csv", "a,b\nid,v\n1,x\n2,w\n", previous: common);
        foreach (Three<FileVersion?> versions in new Three<FileVersion?>[] { new(common, ours, theirs), new(common, theirs, ours) })
        {
            using MergedFile merged = new FileMerge("t.csv", _ => null).Run(versions);

            Assert.Equal("a,b\nid,v\n2,w\n1,z\n", Bench.TextOf(merged.Version!));
            Assert.Equal(["id"], merged.Version!.Options.Key);
        }
    }

    private (string Rule, string Merged, string Conflicts) Outcome(string rule, string common, string ours, string theirs,
        TableOptions? options, Resolution? answer = null, string name = "t.csv")
    {
        using MergedFile merged =
            bench.Merge(name, new Three<string>(common, ours, theirs).Select(text => text.Replace('/', '\n')), options, _ => answer);
        return (rule, Bench.TextOf(merged.Version!).Replace('\n', '/'),
            string.Join("; ", merged.Conflicts.Select(each => $"{each.Kind} {string.Join(',', each.Key)} {each.Column}")));
    }
}
