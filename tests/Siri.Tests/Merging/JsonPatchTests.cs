using Siri.Tables.Merging.JsonText;
using static Siri.Tests.Merging.JsonMerged;

namespace Siri.Tests.Merging;

public sealed class JsonPatchTests
{
    [Theory]
    [InlineData("{ 'a' : '\\u00e9', /* b */ 'b': [1] }", "{'b':[1],'a':'é'}")]
    [InlineData("{'n':1,'n':2}", "{'n':2}")]
    [InlineData("'\\ud83d\\ude00\\/'", "'😀/'")]
    public void A_text_that_has_the_value_is_returned_itself(string text, string wanted)
    {
        byte[] bytes = Bytes(text);
        Assert.Same(bytes, JsonPatch.TryTo(bytes, Bytes(wanted)));
    }

    [Theory]
    [InlineData("{ 'a' : 1.0, 'b' : '\\u00e9' }", "{'b':'é','a':1.00}", "{ 'a' : 1.00, 'b' : '\\u00e9' }")]
    [InlineData("{\n  'a': 1,\n  'c': 3\n}\n", "{'a': 1, 'b': [2]}", "{\n  'a': 1,\n  'b': [2]\n}\n")]
    [InlineData("{'n':1,'n':2}", "{'n':3}", "{'n':1,'n':3}")]
    [InlineData("{'n':1,'a':0,'n':2}", "{'a':0}", "{'a':0}")]
    [InlineData("[ {'id': 1 }, {'id': 2 } ]", "[{'id':2},{'id':1},7]", "[ {'id': 2 }, {'id': 1 }, 7 ]")]
    [InlineData("{'a': []}", "{'a':[1, 2]}", "{'a': [1, 2]}")]
    [InlineData("[\n 1\n]", "[]", "[]")]
    [InlineData("\uFEFF [1] // c", "null", "\uFEFF null // c")]
    [InlineData("{", "1", "none")]
    public void Only_what_differs_in_value_is_changed(string text, string wanted, string expected) =>
        Assert.Equal(expected, Shown(JsonPatch.TryTo(Bytes(text), Bytes(wanted))));

    [Theory]
    [InlineData("{ 'a' : 1, 'b':{'a':2} }", "{ 'b' : 1, 'a':{'a':2} }")]
    [InlineData("{'gone': 0, '\\u0061': 1, 'gone': 2}", "{'b': 1}")]
    [InlineData("{\n 'k': 1, // c\n 'gone': 2\n}\n", "{\n 'k': 1 // c\n}\n")]
    [InlineData("{'odd':1}", "{'\\'\\n':1}")]
    [InlineData("[]", "none")]
    public void Members_are_renamed_and_removed_all_at_once(string text, string expected)
    {
        var names = new Dictionary<string, string?> { ["a"] = "b", ["b"] = "a", ["gone"] = null, ["odd"] = "\"\n" };
        Assert.Equal(expected, Shown(JsonPatch.TryRenameMembers(Bytes(text), names)));
    }
}
