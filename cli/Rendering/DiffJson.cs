using System.Text.Json;
using Siri.Tables.Diffing;
using Siri.Tables.Rows;

namespace Dset.Rendering;

/// <summary>A diff for a program. Each table is written in one pass, with its summary last.</summary>
internal static class DiffJson
{
    /// <summary>Writes the members of one entry of "tables".</summary>
    public static void WriteTable(Utf8JsonWriter json, FileDiff file, bool withRows)
    {
        json.WriteString("table", file.Path);
        json.WriteString("status", file.Status);
        if (file.OldPath != file.Path)
            json.WriteString("from", file.OldPath);
        json.WriteBoolean("plain", file.Table is null);
        TableDiff? diff = file.Table;
        json.WriteStrings("key", (file.After is null ? diff?.Before : diff?.After)?.Schema.KeyNames ?? []);
        json.WriteStartObject("columns");
        json.WriteStrings("added", diff?.Columns.Added ?? []);
        json.WriteStrings("removed", diff?.Columns.Removed ?? []);
        json.WriteObjects("renamed", diff?.Columns.Renamed ?? [], (_, rename) =>
        {
            json.WriteString("from", rename.From);
            json.WriteString("to", rename.To);
        });
        json.WriteEndObject();
        if (diff is not null && file.Texts() is (byte[] before, byte[] after) && !before.AsSpan().SequenceEqual(after))
        {
            json.WriteStartObject("around");
            json.WriteString("old", before);
            json.WriteString("new", after);
            json.WriteEndObject();
        }

        var summary = new DiffSummary();
        if (withRows)
        {
            json.WriteObjects("rows", file.RowsByDeclaredKey, (_, change) =>
            {
                summary.Count(diff!, change);
                WriteRow(json, diff!, change);
            });
        }
        else
        {
            foreach (RowChange change in file.RowsByDeclaredKey)
                summary.Count(diff!, change);
        }
        json.WriteStartObject("summary");
        json.WriteNumber("added", summary.Added);
        json.WriteNumber("removed", summary.Removed);
        json.WriteNumber("modified", summary.Modified);
        json.WriteEndObject();
        json.WriteStartObject("cells");
        foreach ((string column, long count) in summary.CellsByColumn)
            json.WriteNumber(column, count);
        json.WriteEndObject();
    }

    /// <summary>Writes the members of one entry of "rows".</summary>
    public static void WriteRow(Utf8JsonWriter json, TableDiff diff, RowChange change)
    {
        json.WriteString("op", change.Old is null ? "added" : change.New is null ? "removed" : "modified");
        string[] key = diff.KeyOf(change);
        json.WriteStrings("key", key);
        if (change.Was is not null)
            json.WriteStrings("was", change.Was);
        if (key.Length == 0)
            json.WriteNumber("row", (change.New is null ? change.OldPosition : change.NewPosition) + 1);
        if (change is { Old: not null, New: not null })
            WriteCells(json, [.. diff.Cells(change)]);
        else if (change.New is Row added)
            json.WriteCells("new", diff.After.Schema.Columns.Zip(added.Cells));
        else
            json.WriteCells("old", diff.Before.Schema.Columns.Zip(change.Old!.Cells));
    }

    /// <summary>Writes "old" and "new", and "paths" if any change is within a nested object.</summary>
    public static void WriteCells(Utf8JsonWriter json, IReadOnlyList<CellChange> cells)
    {
        json.WriteCells("old", cells.Select(cell => (cell.Column, cell.Old)));
        json.WriteCells("new", cells.Select(cell => (cell.Column, cell.New)));
        if (cells.Any(cell => cell.Old.IsObject && cell.New.IsObject))
            json.WriteStrings("paths", cells.SelectMany(cell => cell.Leaves()).Select(leaf => leaf.Name));
    }
}
