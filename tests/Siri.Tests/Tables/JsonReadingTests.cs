using System.Text;
using Siri.Tables;
using Siri.Tables.Layout;

namespace Siri.Tests.Tables;

public class JsonReadingTests
{
    private const string Rows = """id|name|at/1|Å/sh|{"x":1.0,"tags":["a","b"]}/2|elm|null/""";

    private readonly Bench bench = new();

    [Theory]
    [InlineData("t.json", """[{"id":1,"name":"Å/sh","at":{"x":1.0,"tags":["a","b"]}},{"id":2,"name":"elm","at":null}]""")]
    [InlineData("t.json",
        """[{"id": 1, "name": "\u00c5/sh", "at": {"x": 1.0, "tags": ["a", "b"]}}, {"id": 2, "name": "elm", "at": null}]""")]
    [InlineData("t.json", """[{"id":1,"name":"\u00C5\/sh","at":{"x":1.0,"tags":["a","b"]}},{"id":2,"name":"elm","at":null}]""")]
    [InlineData("t.json",
        "[\r\n\t{\r\n\t\t\"id\" : 1,\r\n\t\t\"name\" : \"Å/sh\",\r\n\t\t\"at\" : {\r\n\t\t\t\"x\" : 1.0,\r\n\t\t\t\"tags\" : [ \"a\", \"b\" ]\r\n\t\t}\r\n\t},\r\n\t{\r\n\t\t\"id\" : 2,\r\n\t\t\"name\" : \"elm\",\r\n\t\t\"at\" : null\r\n\t}\r\n]\r\n")]
    [InlineData("t.jsonl",
        "{\"id\":1,\"name\":\"Å/sh\",\"at\":{\"x\":1.0,\"tags\":[\"a\",\"b\"]}}\n{\"id\":2,\"name\":\"elm\",\"at\":null}\n")]
    [InlineData("t.json",
        "\uFEFF{\"id\":1,\"name\":\"Å/sh\",\"at\":{\"x\":1.0,\"tags\":[\"a\",\"b\"]}}\r\n{\"id\":2,\"name\":\"elm\",\"at\":null}")]
    [InlineData("t.json",
        """{"meta":{"links":[{"rel":"self"}]},"data":[{"id":1,"name":"Å/sh","at":{"x":1.0,"tags":["a","b"]}},{"id":2,"name":"elm","at":null}],"count":2}""")]
    public void Every_style_gives_the_same_rows_and_needs_no_row_kept_verbatim(string name, string text)
    {
        Table table = bench.Read(name, text);

        Assert.Equal(Rows, Bench.Grid(table));
        Assert.Equal(["id"], table.Schema.KeyNames);
        Assert.DoesNotContain(Segment.Load(bench.Store, table.Segments[0]).Quirks.Values, quirk => quirk.Verbatim is not null);
        Assert.Equal(bench.Read("t.json",
            """[{"at":null,"name":"elm","id":2},{"id":1,"name":"Å/sh","at":{"x":1.0,"tags":["a","b"]}}]""").Digest, table.Digest);
    }

    [Fact]
    public void Null_absent_and_empty_differ_and_numbers_keep_their_digits()
    {
        Table table = bench.Read("t.json",
            """[{"a":null},{"a":""},{},{"b":1E+2,"a":"null"},{"a":-0.10,"a":12345678901234567890123},{"a":"\ud800"}]""");

        Assert.Equal("""b|a/∅|null/∅|/∅|∅/1E+2|null/∅|12345678901234567890123/∅|"\ud800"/""", Bench.Grid(table));
        Assert.False(table.RowsInFileOrder().First()[1].SameAs(table.RowsInFileOrder().ElementAt(3)[1]));
    }

    [Fact]
    public void Of_several_arrays_the_likeliest_is_taken_and_the_flag_is_named()
    {
        const string Text = """{"errors":[{"code":1},{"code":2}],"features":[{"type":"Feature","properties":{"iso":"CH"}}]}""";

        Assert.Equal(["type", "properties"], bench.Read("t.geojson", Text).Schema.Columns);
        Assert.Equal(["t.geojson: the rows are taken from /features; --records chooses another array, such as /errors"], bench.Notices);
        Assert.Equal("code/1/2/", Bench.Grid(bench.Read("t.geojson", Text, new() { Records = "/errors" })));
        Assert.Single(bench.Read("t.geojson", Text, Bench.Keyed("properties.iso")).Find(["CH"]));
        Assert.Equal("t.json: there is no array of objects at /feature",
            bench.Refusal("t.json", Text, new() { Records = "/feature" }).Message);
    }

    [Theory]
    [InlineData("[1,2]")]
    [InlineData("""[{"a":1},5]""")]
    [InlineData("""{"name":"config","tags":["a"]}""")]
    [InlineData("\"text\"")]
    public void Other_shapes_are_kept_as_plain_bytes_with_a_notice(string text)
    {
        Assert.IsType<PlainFile>(bench.ReadFile("t.json", Encoding.UTF8.GetBytes(text)));
        Assert.StartsWith("t.json: kept as plain bytes", Assert.Single(bench.Notices));
    }

    [Theory]
    [InlineData("t.json", "[\n {\"id\":1},\n {\"id\":tru}\n]", "line 3, column 8")]
    [InlineData("t.json", "[\n {\"id\":1}\n {\"id\":2}]", "line 3, column 2")]
    [InlineData("t.json", "[{\"id\":1}]\n[]", "line 2, column 1")]
    [InlineData("t.json", "[{\"id\":1},\n{\"id\":2}", "line 2, column 9")]
    [InlineData("t.jsonl", "{\"id\":1}\n{\"id\":\"2}\n{\"id\":3}\n", "line 2, column 7")]
    [InlineData("t.jsonl", "{\"id\":1}\n[2]\n", "line 2, column 1")]
    public void A_table_that_no_longer_parses_is_refused_with_line_and_column(string name, string text, string place)
    {
        Table before = bench.Read(name, name == "t.json" ? """[{"id":1}]""" : """{"id":1}""");

        Assert.StartsWith($"{name}: {place}: ", bench.Refusal(name, text, previous: before).Message);
    }

    [Fact]
    public void Nesting_is_allowed_well_past_256_and_refused_past_the_limit()
    {
        static string Nested(int depth) => $"[{{\"id\":1,\"v\":{new string('[', depth)}{new string(']', depth)}}}]";

        Assert.Equal(1, bench.Read("t.json", Nested(500)).Rows.Count);
        Assert.EndsWith("it is nested deeper than the limit of 512", bench.Refusal("t.json", Nested(100_000)).Message);
    }
}
