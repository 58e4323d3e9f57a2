using Siri.Tables.Merging;
using Siri.Tables.Merging.JsonText;

namespace Siri.Tests.Merging;

/// <summary>Wrong results. That the audit is silent on right ones is checked in every test of the merge.</summary>
public sealed class JsonAuditTests
{
    [Theory]
    [InlineData("{'a':1}", "{'a':2}", "{'a':1,'b':3}", "{'a':2,", "/")]
    [InlineData("{'a':1}", "{'a':2}", "{'a':1,'b':3}", "{'a':2}", "/b")]
    [InlineData("{'a':1}", "{'a':2}", "{'a':3}", "{'a':2}", "/a")]
    [InlineData("{'a':1,'k':0}", "{'a':2,'k':0}", "{'a':1,'k':0}", "{'a':2}", "/k")]
    [InlineData("[{'x':1,'y':2}]", "[{'x':5,'y':2}]", "[{'x':1,'y':7}]", "[{'x':5,'y':2}]", "/0/y")]
    [InlineData("['a']", "['a','b']", "['a','c']", "['a','b']", "/1")]
    [InlineData("[1,2,3]", "[3,2,1]", "[1, 2, 3]", "[1,3,2]", "/")]
    public void A_lost_value_is_reported(string @base, string ours, string theirs, string merged, string paths) =>
        Assert.Equal(paths, Findings(@base, ours, theirs, merged));

    [Theory]
    [InlineData("{'a':1,'b':1}", "{'b':1}", "{'a':1,'b':2}", "{'a':1,'b':2}", "/a")]
    [InlineData("['a','b']", "['b']", "['a','b','c']", "['a','b','c']", "/0")]
    [InlineData("[{'id':4,'v':1}]", "[]", "[{'id':4,'v':2}]", "[{'id':4,'v':2}]", "/0")]
    public void A_deleted_value_that_is_back_is_reported(string @base, string ours, string theirs, string merged, string paths) =>
        Assert.Equal(paths, Findings(@base, ours, theirs, merged));

    [Theory]
    [InlineData("{'a':1}", "{'x':1,'a':1}", "{'a':1,'x':2}", "{'x':1,'a':1,'x':2}", "/x")]
    [InlineData("{'a':1}", "{'x':1,'a':1}", "{'a':1,'x':1}", "{'x':1,'a':1,'x':1}", "/x")]
    [InlineData("[{'a':1}]", "[{'x':1,'a':1}]", "[{'a':1,'x':1}]", "[{'x':1,'a':1,'x':1}]", "/0/x")]
    [InlineData("['a']", "['x','a']", "['a','x']", "['x','a','x']", "/0")]
    [InlineData("[1]", "[{'v':2},1]", "[1,{'v':2}]", "[{'v':2},1,{'v':2}]", "/0")]
    [InlineData("[{'id':1}]", "[{'id':2,'v':1},{'id':1}]", "[{'id':1},{'id':2}]", "[{'id':2,'v':1},{'id':1},{'id':2}]", "/0")]
    public void A_doubled_value_is_reported(string @base, string ours, string theirs, string merged, string paths) =>
        Assert.Equal(paths, Findings(@base, ours, theirs, merged));

    [Fact]
    public void An_edit_that_followed_a_number_to_another_element_is_reported() => Assert.NotEqual("", Findings(
        "[{'id':1,'name':'ash','v':0},{'id':2,'name':'elm','v':0}]",
        "[{'id':1,'name':'fir','v':0},{'id':2,'name':'ash','v':0},{'id':3,'name':'elm','v':0}]",
        "[{'id':1,'name':'ash','v':0},{'id':2,'name':'elm','v':9}]",
        "[{'id':1,'name':'fir','v':0},{'id':2,'name':'ash','v':9},{'id':3,'name':'elm','v':0}]"));

    [Fact]
    public void An_asked_clash_excuses_only_its_own_place()
    {
        var asked = new JsonClash(["a"], "", default);
        Assert.Equal("/b", Findings("{'a':1,'b':1}", "{'a':2,'b':1}", "{'a':3,'b':4}", "{'a':9,'b':1}", asked));
    }

    internal static string Findings(string @base, string ours, string theirs, string merged, params JsonClash[] asked)
    {
        Three<byte[]> texts = new Three<string>(@base, ours, theirs).Select(JsonMerged.Bytes);
        return new JsonMerged(merged, [.. JsonAudit.Check(texts, JsonMerged.Bytes(merged), asked)]).Paths;
    }
}
