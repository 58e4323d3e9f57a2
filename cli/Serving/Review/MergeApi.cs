using System.Text.Json;
using Dset.Prompts;
using Dset.Rendering;
using Dset.Terminals;
using Siri.Tables.Merging;
using Siri.Versioning;

namespace Dset.Serving.Review;

/// <summary>Reads the open merge.</summary>
internal sealed class MergeApi
{
    private const int WidestSide = 300;

    // Reading a long list takes longer than the rest of a request. It is immutable, so requests may race to replace it.
    private ConflictList? last;

    /// <summary>Writes "merge", which is null if none is open.</summary>
    public void WriteSummary(Repository repository, Utf8JsonWriter json)
    {
        if (Open(repository) is not ConflictList list)
        {
            json.WriteNull("merge");
            return;
        }
        json.WriteStartObject("merge");
        json.WriteString("id", list.Id.ToString());
        json.WriteString("command", list.Merge.Command);
        json.WriteString("label", list.Merge.Label);
        json.WriteString("message", list.Merge.Message);
        json.WriteNumber("conflicts", list.Count);
        json.WriteObjects("groups", list.Groups, (_, numbers) =>
        {
            Conflict first = list[numbers[0]];
            json.WriteString("table", first.Table);
            json.WriteString("kind", ConflictText.Name(first.Kind));
            json.WriteString("column", first.Column);
            json.WriteNumber("count", numbers.Length);
        });
        json.WriteEndObject();
    }

    public void WriteConflicts(Query query, Utf8JsonWriter json)
    {
        ConflictList list = ConflictList.Expect(Open(query.Repository), query.Required("merge"));
        int[]? group = query.Number("group", list.Groups.Length - 1) is long wanted ? list.Groups[wanted] : null;
        Paging page = query.Page();
        page.Write(json, group?.Length ?? list.Count);
        json.WriteBoolean("complete", true);
        json.WriteObjects("rows", page.Of(group ?? Enumerable.Range(0, list.Count)), (_, number) =>
        {
            Conflict conflict = list[number];
            Three<string> sides = ConflictText.Sides(conflict).Select(side => Visible.Fit(side, WidestSide));
            json.WriteNumber("conflict", number);
            json.WriteNumber("group", list.GroupOf[number]);
            json.WriteStrings("key", conflict.Key);
            json.WriteBoolean("takesValue", conflict.TakesValue);
            json.WriteBoolean("needsNewKey", conflict.NeedsNewKey);
            json.WriteString("base", sides.Base);
            json.WriteString("ours", sides.Ours);
            json.WriteString("theirs", sides.Theirs);
        });
    }

    /// <summary>What helps to decide one conflict: its sides in full, who made them, and the row that it is in.</summary>
    public void WriteConflict(Query query, Utf8JsonWriter json)
    {
        ConflictList list = ConflictList.Expect(Open(query.Repository), query.Required("merge"));
        Conflict conflict = list[(int?)query.Number("conflict", list.Count - 1) ?? throw Query.Wrong("conflict", "given")];
        var context = new ConflictContext(query.Repository, list.Merge);
        json.WriteString("description", conflict.Description);
        json.WriteShown("base", conflict.BaseCell, CellJson.LongestAlone);
        json.WriteShown("ours", conflict.OurCell, CellJson.LongestAlone);
        json.WriteShown("theirs", conflict.TheirCell, CellJson.LongestAlone);
        json.WriteString("ourAuthor", context.Author(conflict, ours: true));
        json.WriteString("theirAuthor", context.Author(conflict, ours: false));
        json.WriteObjects("row", context.RowOf(conflict) is var (table, row) ? table.Schema.Columns.Zip(row.Cells) : [], (_, cell) =>
        {
            json.WriteString("column", cell.First);
            json.WriteShown("value", cell.Second);
        });
    }

    private ConflictList? Open(Repository repository) => last = ConflictList.Of(repository, last);
}
