using System.Text;
using System.Text.Json;
using Siri.Store.Objects;
using Siri.Tables;

namespace Siri.Tests.Tables;

public class LooseJsonTests
{
    private const string Grid = """id|v/1|NaN/2|{"x":[Infinity,-Infinity],"s":"NaN // no"}/""";
    private const string Python = """[{"id": 1, "v": NaN}, {"id": 2, "v": {"x": [Infinity, -Infinity], "s": "NaN // no"}}]""";

    private readonly Bench bench = new();

    [Theory]
    [InlineData("t.json", Python)]
    [InlineData("t.json", "{\"max\": Infinity, /* [{ */ \"data\": " + Python + ", // \"\n \"min\": NaN,} // end")]
    [InlineData("t.json", """
        // rows, "so far
        [ // first
          {"id": 1, /* } NaN " */ "v": NaN,} /* a */ , // b {
          {
            "id": 2, // it's \
            "v": {"x": [Infinity, -Infinity,], "s": "NaN // no",},
          }, // last
        ] /* end */
        """)]
    [InlineData("t.jsonl", """
        // log
        {"id": 1, "v": NaN,} // one
        /* {"id": 9} */
        {"id": 2, "v": {"x": [Infinity, -Infinity], "s": "NaN // no"}}
        // end
        """)]
    [InlineData("t.json", "// log\n{\"id\":1,\"v\":NaN}\n{\"id\":2,\"v\":{\"x\":[Infinity,-Infinity],\"s\":\"NaN // no\"}}\n")]
    public void Json_as_Python_and_editors_write_it_is_a_table(string name, string text) =>
        Assert.Equal(Grid, Bench.Grid(bench.Read(name, text)));

    [Theory]
    [InlineData("t.json", """[{"v": NaNa}]""")]
    [InlineData("t.json", """[{"v": 1NaN}]""")]
    [InlineData("t.json", """[{"v": Infinity.5}]""")]
    [InlineData("t.json", """[{NaN: 1}]""")]
    [InlineData("t.json", """[,{"v": 1}]""")]
    [InlineData("t.json", """[{"v": 1},,]""")]
    [InlineData("t.json", """[{"v": 1} / {"v": 2}]""")]
    [InlineData("t.json", """[{"v": 1}, /* {"v": 2}]""")]
    [InlineData("t.json", """[{"v": 1}] /* open""")]
    [InlineData("t.jsonl", "{\"v\": 1}\n/* open\n{\"v\": 2}\n")]
    public void What_only_resembles_it_is_refused(string name, string text) =>
        Assert.StartsWith($"{name}: line ", bench.Refusal(name, text).Message);

    [Fact]
    public void It_is_read_alike_wherever_a_block_or_a_vector_ends()
    {
        string rows = string.Concat(Enumerable.Range(0, 1500).Select(row =>
            $"{{\"id\":{row},\"u\":\"a/{new string('/', row % 37)}\\\"/\",/*\"}}*/\"v\":[NaN,-Infinity,],}}, // {{\n"));
        for (int shift = 0; shift < 100; shift++)
        {
            Table table = bench.Read("t.json", $"{{\"pad\":\"{new string('x', shift)}\",\"data\":[{rows}]}}");

            Assert.Equal(1500, table.RowsInKeyOrder().Count(row => row[2].ToString() == "[NaN,-Infinity]"));
        }
    }

    [Fact]
    public void Comments_may_lie_across_the_buffers_of_a_large_file()
    {
        string rows = string.Concat(Enumerable.Range(0, 30_000).Select(row => $"/* {new string('}', 90)} */ {{\"id\":{row}}}, // {{\n"));

        Assert.Equal(30_000, bench.Read("t.json", $"/*{new string('[', 100_000)}*/[{rows}]").Rows.Count);
    }

    [Theory]
    [InlineData("// top\n[{\"id\":1,\"v\":NaN,},{\"id\":2},] // end", false)]
    [InlineData("[{\"id\":1}, // one\n{\"id\":2}]", true)]
    [InlineData("[{\"id\":1 /* } */},{\"id\":2}]", true)]
    public void Only_a_table_with_comments_among_its_rows_is_stored_behind_a_plain_copy(string text, bool isBehindCopy)
    {
        Table table = bench.Read("t.json", text);

        Assert.Equal(isBehindCopy ? 2 : 3, StoredObject.Read(bench.Store, table.Id).LinkCount);
        Assert.Equal(2, table.Rows.Count);
    }

    [Fact]
    public void Every_output_is_strict_json_with_such_numbers_as_strings()
    {
        using Sandbox work = new Sandbox()
            .Diverge("t.json", Python, Python.Replace(" NaN}", " Infinity}"), Python.Replace(" NaN}", " [NaN]}"));
        const string Nested = """{"x":["Infinity","-Infinity"],"s":"NaN // no"}""";

        Assert.Equal(Nested, work.Json("export", "t.json")[1].GetProperty("v").GetRawText());
        Assert.Equal(Nested, work.Json("get", "t.json", "2").GetProperty("v").GetRawText());
        Assert.Equal("Infinity", work.Json("sql", "select * from t")[0].GetProperty("v").GetString());
        Assert.Contains("\"old\":{\"v\":\"NaN\"}", work.Json("diff", "HEAD~1", "HEAD").GetRawText());
        work.Json("history", "t.json", "1");
        work.Json("blame", "t.json", "2");
        work.Write("proof.json", JsonDocument.Parse(work.Run("prove", "t.json", "2")).RootElement.GetRawText());
        work.Json("verify-proof", "proof.json", "--commit", work.Head);
        work.Run("verify");
        work.Exits(1, "merge", "other");
        Assert.Equal("[\"NaN\"]", work.Json("conflicts")[0].GetProperty("theirs").GetRawText());
    }

    [Fact]
    public void Imported_rows_keep_such_numbers()
    {
        using Sandbox work = new Sandbox().Begin("t.json", Python);
        work.Write("more.jsonl", Encoding.UTF8.GetBytes("{\"id\": 3, \"v\": NaN}\n"));

        work.Run("import", "more.jsonl", "t.json", "--mode", "append");

        Assert.EndsWith("{\"id\": 3, \"v\": NaN}]", work.Read("t.json"));
    }
}
