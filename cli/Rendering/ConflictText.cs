using System.Text.Json;
using Dset.Terminals;
using Siri.Tables.Json;
using Siri.Tables.Merging;
using Siri.Tables.Rows;

namespace Dset.Rendering;

/// <summary>Lists conflicts.</summary>
internal static class ConflictText
{
    public static string Name(ConflictKind kind) => kind switch
    {
        ConflictKind.Cell => "cell",
        ConflictKind.DeleteModify => "delete-modify",
        ConflictKind.AddAdd => "add-add",
        ConflictKind.Column => "column",
        ConflictKind.Table => "table",
        ConflictKind.Key => "key",
        _ => "text",
    };

    /// <summary>Writes the members of one entry of <c>conflicts --format json</c>.</summary>
    public static void WriteJson(Utf8JsonWriter json, Conflict conflict)
    {
        json.WriteString("table", conflict.Table);
        json.WriteString("kind", Name(conflict.Kind));
        json.WriteStrings("key", conflict.Key);
        json.WriteString("column", conflict.Column);
        json.WriteCell("base", conflict.BaseCell);
        json.WriteCell("ours", conflict.OurCell);
        json.WriteCell("theirs", conflict.TheirCell);
        json.WriteString("description", conflict.Description);
    }

    public static void WriteList(Output output, IEnumerable<Conflict> conflicts) =>
        Grid.Write(output, ["table", "kind", "key", "column", "base", "ours", "theirs"],
            from conflict in conflicts
            let sides = Sides(conflict)
            select (string[])[conflict.Table, Name(conflict.Kind), string.Join(", ", conflict.Key), conflict.Column ?? "",
                sides.Base, sides.Ours, sides.Theirs]);

    /// <summary>Each side in a few words. Of a whole row, only the cells that the sides do not agree on are shown.</summary>
    public static Three<string> Sides(Conflict conflict)
    {
        var cells = new Three<Cell>(conflict.BaseCell, conflict.OurCell, conflict.TheirCell);
        string gone = conflict.Kind switch
        {
            ConflictKind.Column => "(dropped)",
            ConflictKind.Cell or ConflictKind.AddAdd => "(absent)",
            _ => "(deleted)",
        };
        if (conflict is not { Kind: ConflictKind.DeleteModify or ConflictKind.AddAdd, Column: null })
        {
            Three<string> shown =
                cells.Select(cell => cell.IsAbsent ? gone : Wording.Value(cell, isJson: !cells.All(each => each.Kind != CellKind.Json)));
            return cells.Base.IsAbsent ? shown with { Base = "(none)" } : shown;
        }
        Three<OrderedDictionary<string, Cell>?> rows = cells.Select(cell => cell.IsAbsent ? null : JsonCells.Members(cell));
        OrderedDictionary<string, Cell>[] present =
            [.. new[] { rows.Base, rows.Ours, rows.Theirs }.OfType<OrderedDictionary<string, Cell>>()];
        string[] disputed = [.. present.SelectMany(row => row.Keys).Distinct()
            .Where(name => !present[0].GetValueOrDefault(name).SameAs(present[^1].GetValueOrDefault(name)))];
        Three<string> summary = rows.Select(row =>
            row is null ? gone : string.Join("  ",
                disputed.Where(row.ContainsKey).Select(name => $"{Visible.Escape(name)}={Wording.Value(row[name], isJson: false)}")));
        return rows.Base is null ? summary with { Base = "(none)" } : summary;
    }
}
