using System.Text;
using Siri.Tables;
using Siri.Tables.Merging;
using Siri.Tables.Merging.JsonText;

namespace Siri.Tests.Merging;

/// <summary>A merge of JSON text with every clash answered "ours". In the tables, an apostrophe stands for a double quote.</summary>
internal sealed record JsonMerged(string Text, List<JsonClash> Clashes)
{
    public string Paths => string.Join(' ', Clashes.Select(clash => "/" + string.Join('/', clash.Path)));

    public static byte[] Bytes(string text) => Encoding.UTF8.GetBytes(text.Replace('\'', '"'));

    public static string Shown(byte[]? bytes) => bytes is null ? "none" : Encoding.UTF8.GetString(bytes).Replace('"', '\'');

    /// <summary>Also holds the audit to silence, since the result is taken to be right.</summary>
    public static JsonMerged Of(string @base, string ours, string theirs, Func<JsonClash, byte[]?>? settle = null)
    {
        Three<byte[]> texts = new Three<string>(@base, ours, theirs).Select(Bytes);
        var clashes = new List<JsonClash>();
        byte[]? merged = JsonMerge.TryMerge(texts, clash =>
        {
            clashes.Add(clash);
            return settle is null ? clash.Values.Ours : settle(clash);
        });
        Assert.NotNull(merged);
        var result = new JsonMerged(Shown(merged), clashes);
        var alarms = new JsonMerged("", [.. JsonAudit.Check(texts, merged, clashes)]);
        Assert.True(alarms.Clashes.Count == 0, $"alarm at {alarms.Paths}, asked {result.Paths}:\n{@base}\n{ours}\n{theirs}\n{result.Text}");
        return result;
    }
}

public sealed class JsonMergeTests
{
    [Theory]
    [InlineData("{'a':1,'b':2}", "{'a':5,'b':2}", "{'a':1,'b':6}", "{'a':5,'b':6}")]
    [InlineData("{'a':1}", "{'a':1,'y':2}", "{'a':1,'x':3}", "{'a':1,'y':2,'x':3}")]
    [InlineData("{'a':1,'b':1,'c':1,'d':1}", "{'a':1,'b':1,'c':1,'d':1,'y':2}", "{'a':1,'b':1,'c':1,'d':1,'x':3}",
        "{'a':1,'b':1,'c':1,'d':1,'x':3,'y':2}")]
    [InlineData("{'a':1}", "{'x':2,'a':1}", "{'a':1,'x':2}", "{'x':2,'a':1}")]
    [InlineData("{}", "{'x':{'p':1}}", "{'x':{'q':2}}", "{'x':{'p':1,'q':2}}")]
    [InlineData("{'a': 1, 'b': 2}", "{'b': 2}", "{'a': 1}", "{}")]
    [InlineData("{'a': 1, 'b': 2}", "{'b': 2}", "{'a': 1, 'b': 2, 'c': 3}", "{'b': 2, 'c': 3}")]
    [InlineData("{'a':1,'b':2,'c':3,'d':4}", "{'b':2,'a':1,'c':3,'d':4}", "{'a':1,'b':2,'d':4,'c':9}", "{'b':2,'a':1,'d':4,'c':9}")]
    [InlineData("{'a':'é','b':1}", "{'a':'\\u00e9','b':1}", "{'b':1}", "{'b':1}")]
    [InlineData("{'a':'é'}", "{'\\u0061':'\\u00e9'}", "{'a':'e'}", "{'\\u0061':'e'}")]
    [InlineData("{'n':1,'n':2}", "{'n':5,'n':2}", "{'n':1,'n':6}", "{'n':5,'n':6}")]
    [InlineData("{'n':1,'n':2}", "{'n':2}", "{'n':1,'n':6}", "{'n':6}")]
    [InlineData("{'old':{'p':'x','q':2}}", "{'new':{'p':'x','q':2}}", "{'old':{'p':'x','q':3}}", "{'new':{'p':'x','q':3}}")]
    [InlineData("{'a':NaN,'b':1,}", "{'a':-Infinity,'b':1,}", "{'a':NaN,'b':1,'c':2,}", "{'a':-Infinity,'b':1,'c':2,}")]
    [InlineData("", "{'a':1}", "{'b':2}", "{'a':1,'b':2}")]
    [InlineData("", "[{'id':1}]", "[{'id':2}]", "[{'id':1},{'id':2}]")]
    public void Changes_to_different_members_both_apply(string @base, string ours, string theirs, string expected) =>
        AssertClean(@base, ours, theirs, expected);

    [Theory]
    [InlineData("[1,2]", "[2,5]", "[1,2 ]", "[2,5 ]")]
    [InlineData("[0,0,0]", "[1,0,0]", "[0,0,1]", "[1,0,1]")]
    [InlineData("[1,2,3]", "[0,1,2,3]", "[1,2,3,4]", "[0,1,2,3,4]")]
    [InlineData("['b']", "['b','z']", "['b','c']", "['b','c','z']")]
    [InlineData("['m','b']", "['m','b','z']", "['m','b','c']", "['m','b','z','c']")]
    [InlineData("['m']", "['m','x','t']", "['m','t','b']", "['m','x','t','b']")]
    [InlineData("['m','b']", "['x','m','b']", "['m','b','x']", "['x','m','b']")]
    [InlineData("['a','b','c']", "['a','x','c']", "['a','x','y','c']", "['a','x','y','c']")]
    [InlineData("['a','b','c']", "['a','x','c']", "['a','b','c','x']", "['a','x','c']")]
    [InlineData("['a','b','c']", "['c','b','a']", "['a','B','c']", "['c','B','a']")]
    [InlineData("['a','b','c','d']", "['d','c','b','a']", "['c','d','a','b']", "['d','c','b','a']")]
    [InlineData("['a','b','c','d','e']", "['b','a','c','d','e']", "['a','b','c','e','d']", "['b','a','c','e','d']")]
    [InlineData("[{'x':1,'y':2}]", "[{'x':5,'y':2}]", "[{'x':1,'y':7}]", "[{'x':5,'y':7}]")]
    [InlineData("[[1,2],[3,4]]", "[[0,0],[1,2],[3,9]]", "[[1,7],[3,4]]", "[[0,0],[1,7],[3,9]]")]
    [InlineData("[{'id':7,'v':1},{'id':3,'v':2}]", "[{'id':3,'v':1},{'id':7,'v':2}]", "[{'id':7,'v':1,'w':0},{'id':3,'v':2}]",
        "[{'id':3,'v':1},{'id':7,'v':2,'w':0}]")]
    [InlineData("[{'id':1}]", "[{'id':1},{'id':5,'v':0}]", "[{'id':1},{'id':3,'v':0}]", "[{'id':1},{'id':3,'v':0},{'id':5,'v':0}]")]
    [InlineData("[{'id':1,'name':'ash','v':0},{'id':2,'name':'elm','v':0}]",
        "[{'id':1,'name':'fir','v':0},{'id':2,'name':'ash','v':0},{'id':3,'name':'elm','v':0}]",
        "[{'id':1,'name':'ash','v':9}]",
        "[{'id':1,'name':'fir','v':0},{'id':2,'name':'ash','v':9}]")]
    [InlineData("{'id':1}\n[2]\n", "{'id':1,'v':0}\n[2]\n[3]\n", "{'id':1}\n[2]\n[4]\n", "{'id':1,'v':0}\n[2]\n[3]\n[4]\n")]
    [InlineData("{'id':1}", "{'id':1}\n{'id':2}", "{'id':0}\n{'id':1}", "{'id':0}\n{'id':1}\n{'id':2}")]
    public void Changes_to_different_elements_both_apply(string @base, string ours, string theirs, string expected) =>
        AssertClean(@base, ours, theirs, expected);

    [Theory]
    [InlineData("1", "2", "3", "/")]
    [InlineData("{'a':1.0}", "{'a':1.00}", "{'a':2}", "/a")]
    [InlineData("{'a':{'b':1}}", "{}", "{'a':{'b':2}}", "/a")]
    [InlineData("{'a':{'b':1}}", "{}", "{'a':{'b':1/* why */}}", "/a")]
    [InlineData("{'a':1}", "{'x':1,'a':1}", "{'a':1,'x':2}", "/x")]
    [InlineData("{}", "{'x':['p']}", "{'x':['q']}", "/x")]
    [InlineData("{'p':[1,2]}", "{'p':[1,2,3]}", "{'p':[1,2,4]}", "/p")]
    [InlineData("[[1,2]]", "[[1,2],[3,4]]", "[[1,2],[5,6]]", "/")]
    [InlineData("[1,2]", "[2,5]", "[1,3]", "/1")]
    [InlineData("[1,2,3]", "[2,3,4]", "[1,3,4]", "/")]
    [InlineData("['a','b']", "['a']", "['a','B']", "/1")]
    [InlineData("['a','b']", "['a','p','q']", "['a','r','s']", "/1")]
    [InlineData("[{'a':1}]", "[{'a':2}]", "[{'a':3}]", "/0")]
    [InlineData("[{'id':1}]", "[{'id':2,'v':1},{'id':1}]", "[{'id':1},{'id':2,'v':2}]", "/0")]
    [InlineData("[]", "[{'a':1,'b':2,'c':3}]", "[{'a':1,'b':2,'c':4}]", "/0")]
    [InlineData("[{'name':'ann','in':'Rome'}]", "[{'name':'bob','in':'Rome'}]", "[{'name':'ann','in':'Rome','age':3}]", "/0")]
    [InlineData("[{'id':1,'s':'open'},{'id':2,'s':'done'}]", "[{'id':1,'s':'done'},{'id':2,'s':'gone'}]",
        "[{'id':1,'s':'open'},{'id':2,'s':'done','n':1}]", "/1")]
    public void Changes_that_cannot_both_stand_clash(string @base, string ours, string theirs, string paths)
    {
        Assert.Equal(paths, JsonMerged.Of(@base, ours, theirs).Paths);
        Assert.Single(JsonMerged.Of(@base, theirs, ours).Clashes);
    }

    [Theory]
    [InlineData("{\n  'a': 1\n}\n", "{'a':1}", "{\n  'a': 1,\n  'b': {\n    'c': [\n      1,\n      2\n    ]\n  }\n}\n",
        "{'a':1,'b':{'c':[1,2]}}")]
    [InlineData("{'a':1}", "{\n\t'a': 1\n}\n", "{'a':1,'b':{'c':[1],'d':[]}}",
        "{\n\t'a': 1,\n\t'b': {\n\t\t'c': [\n\t\t\t1\n\t\t],\n\t\t'd': []\n\t}\n}\n")]
    [InlineData("{\n 'a': 1\n}", "{\n   'a': 1\n}", "{\n 'b': {\n  'c': [1, 2]\n },\n 'a': 1\n}",
        "{\n   'b': {\n      'c': [1, 2]\n   },\n   'a': 1\n}")]
    [InlineData("[\n 1\n]\n", "\uFEFF[\r\n 1\r\n]\r\n", "[\n 1,\n [\n  2\n ]\n]\n", "\uFEFF[\r\n 1,\r\n [\r\n  2\r\n ]\r\n]\r\n")]
    [InlineData("['a']", "[\n  'a'\n]", "['a', 'b']", "[\n  'a',\n  'b'\n]")]
    [InlineData("[ 'b'\n, 'c'\n]", "[ 'b'\n, 'c'\n, 'd'\n]", "[ 'b'\n]", "[ 'b'\n, 'd'\n]")]
    [InlineData("{\n 'a': 1\n}", "{\n 'a': 1 // one\n}", "{\n 'a': 1,\n 'b': 2\n}", "{\n 'a': 1, // one\n 'b': 2\n}")]
    [InlineData("{\n 'a': 1,\n 'b': 2\n}", "{\n // why\n 'a': 1,\n 'b': 2\n}", "{\n 'b': 2\n}", "{\n // why\n 'b': 2\n}")]
    [InlineData("/* a\n b\n c */\n1", "/* A\n b\n c */\n1", "/* a\n b\n C */\n1", "/* A\n b\n C */\n1")]
    public void Layout_and_comments_are_taken_from_the_side_that_changed_them(string @base, string ours, string theirs, string expected)
    {
        AssertClean(@base, ours, theirs, expected);
        AssertClean(@base, theirs, ours, expected);
    }

    [Fact]
    public void Comments_that_both_wrote_at_one_place_both_stay() =>
        AssertClean("{\n 'a': 1\n}", "{\n // p\n 'a': 1\n}", "{\n // q\n 'a': 1\n}", "{\n // p\n // q\n 'a': 1\n}");

    [Fact]
    public void An_answer_may_be_a_version_or_typed_or_nothing()
    {
        JsonMerged Answering(Func<JsonClash, byte[]?> settle) =>
            JsonMerged.Of("['a', 'b', 'c', 'd']", "['b', 'C', 'd']", "['A', 'b', 'd']", settle);
        Assert.Equal("['A', 'b', 'd']", Answering(clash => clash.Values.Theirs).Text);
        Assert.Equal("['a', 'b', 'c', 'd']", Answering(clash => clash.Values.Base).Text);
        Assert.Equal("[7, 'b', 7, 'd']", Answering(_ => "7"u8.ToArray()).Text);
        Assert.Equal("['b', 'd']", Answering(_ => null).Text);
    }

    [Theory]
    [InlineData("{'a':1")]
    [InlineData("[1 2]")]
    [InlineData("[,]")]
    [InlineData("1,2")]
    [InlineData("007")]
    [InlineData("-")]
    [InlineData("truefalse")]
    [InlineData("{a:1}")]
    [InlineData("{'a':}")]
    [InlineData("'two\nlines'")]
    [InlineData("'\\x'")]
    [InlineData("'\\u12")]
    [InlineData("1 /* open")]
    public void A_version_that_does_not_parse_gives_null(string text) =>
        Assert.Null(JsonMerge.TryMerge(new Three<string>("1", text, "2").Select(JsonMerged.Bytes), _ => null));

    [Fact]
    public void Bytes_that_are_not_UTF_8_are_kept()
    {
        static byte[] Latin(string text) => Encoding.Latin1.GetBytes(text.Replace('\'', '"'));
        Three<byte[]> texts = new Three<string>("{'é':'à','b':1}", "{'é':'ù','b':1}", "{'é':'à','b':2}").Select(Latin);
        Assert.Equal(Latin("{'é':'ù','b':2}"), JsonMerge.TryMerge(texts, _ => null));
    }

    [Theory]
    [InlineData("[", "]")]
    [InlineData("{'k':", "}")]
    public async Task Nesting_up_to_the_limit_merges_on_a_pool_thread(string open, string close)
    {
        string Nested(string inner, int depth = Limits.Nesting - 1) =>
            string.Concat(Enumerable.Repeat(open, depth)) + inner + string.Concat(Enumerable.Repeat(close, depth));
        await Task.Run(() =>
        {
            AssertClean(Nested("{'a':1,'b':1}"), Nested("{'a':2,'b':1}"), Nested("{'a':1,'b':2}"), Nested("{'a':2,'b':2}"));
            Assert.Single(JsonMerged.Of(Nested("{'a':1,'b':1}"), Nested("{'a':2,'b':1}"), Nested("{'a':3,'b':2}")).Clashes);
            byte[]? patched = JsonPatch.TryTo(JsonMerged.Bytes(Nested("[1]")), JsonMerged.Bytes(Nested("[ 2 ]")));
            Assert.Equal(Nested("[2]"), JsonMerged.Shown(patched));
        });
        Assert.Null(JsonPatch.TryTo(JsonMerged.Bytes(Nested("[]", Limits.Nesting)), JsonMerged.Bytes("1")));
    }

    private static void AssertClean(string @base, string ours, string theirs, string expected)
    {
        JsonMerged merged = JsonMerged.Of(@base, ours, theirs);
        Assert.Equal("", merged.Paths);
        Assert.Equal(expected, merged.Text);
        Assert.Equal("", JsonMerged.Of(@base, theirs, ours).Paths);
    }
}
