using Dset.Terminals;
using Siri.Tables.Diffing;
using Siri.Tables.Rows;
using Siri.Tables.Text;

namespace Dset.Rendering;

/// <summary>A diff for a person: a summary line, then each changed row's key and only its changed cells.</summary>
internal sealed class DiffText(Output output, FileDiff file)
{
    private const int RowsMeasured = 200;
    private const int Context = 2;

    private TableDiff Diff => file.Table!;

    private bool IsJson => Diff.After.Schema.IsJson;

    public static string Counts(FileDiff file)
    {
        if (file.Table is null)
            return file is { Before: { } old, After: { } now }
                ? $"{Wording.Size(old.Length)} → {Wording.Size(now.Length)}"
                : Wording.Size((file.Before ?? file.After)!.Length);
        if (file.Before is null || file.After is null)
            return Wording.Count(Math.Max(file.Table.Before.Rows.Count, file.Table.After.Rows.Count), "row");
        DiffSummary summary = file.Summary;
        List<(long Count, string What)> parts =
        [
            (summary.Added, "added"),
            (summary.Removed, "removed"),
            (summary.Modified - summary.Renumbered, "modified"),
            (summary.Renumbered, "renumbered"),
        ];
        parts.RemoveAll(part => part.Count == 0);
        return parts.Count == 0 ? "no cell changed" : string.Join(", ",
            parts.Select((part, i) => $"{(i == 0 ? Wording.Count(part.Count, "row") : $"{part.Count:N0}")} {part.What}"));
    }

    /// <summary>Two values, cut if need be so that the place where they start to differ is in view.</summary>
    public static void WriteChange(Output output, CellChange cell, bool isJson, int room)
    {
        (string old, string now) = (Wording.Value(cell.Old, isJson), Wording.Value(cell.New, isJson));
        room = Math.Max(room - 3, 16);
        if (old.Length + now.Length > room / 2 && Visible.Width(old) + Visible.Width(now) > room)
        {
            int skip = old.AsSpan().CommonPrefixLength(now) - (room / 8);
            skip -= skip > 0 && char.IsLowSurrogate(old[skip]) ? 1 : 0;
            (old, now) = skip > 1 ? ("…" + old[skip..], "…" + now[skip..]) : (old, now);
            old = Visible.Fit(old, Math.Max(room / 2, room - Visible.Width(now)));
            now = Visible.Fit(now, room - Visible.Width(old));
        }
        output.Write(old, Style.Removed).Write(" → ").Line(now, Style.Added);
    }

    public void WriteHeading()
    {
        string name = file.OldPath == file.Path ? file.Path : $"{file.OldPath} → {file.Path}";
        output.Write(name, Style.Heading)
            .Line($": {file.Status switch { "added" => "new, ", "removed" => "deleted, ", _ => "" }}{Counts(file)}");
        if (file is not { Table: TableDiff diff, Before: not null, After: not null })
            return;
        foreach (string column in diff.Columns.Added)
            output.Line($"  + column {Visible.Escape(column)}", Style.Added);
        foreach (string column in diff.Columns.Removed)
            output.Line($"  - column {Visible.Escape(column)}", Style.Removed);
        foreach ((string from, string to) in diff.Columns.Renamed)
            output.Line($"  ~ column {Visible.Escape(from)} → {Visible.Escape(to)}", Style.Changed);
        foreach (string column in diff.RenumberedColumns())
            output.Line($"  ~ column {Visible.Escape(column)} numbered afresh", Style.Changed);
        bool isUnexplained = file is { Status: "modified", ChangesData: false } && file.Texts() is var (before, after)
            && before.AsSpan().SequenceEqual(after);
        foreach (string remark in isUnexplained
            ? file.Remarks().DefaultIfEmpty(file.Before.HasSameBytes(file.After) ? "settings changed" : "re-sorted or re-saved")
            : file.Remarks())
            output.Line($"  {remark}", Style.Faint);
    }

    public void WriteStat()
    {
        WriteHeading();
        if (file is { Table: not null, Before: not null, After: not null })
            Grid.Write(output, null, file.Summary.CellsByColumn.OrderBy(column => Diff.After.Schema.IndexOf(column.Key))
                .Select(column => new[] { column.Key, Wording.Count(column.Value, "cell") }), "  ");
    }

    public void Write()
    {
        file.ReadAhead();
        WriteHeading();
        WriteLines();
        using IEnumerator<RowChange> rest = file.Rows.Where(change => !Diff.IsOnlyRenumbered(change)).GetEnumerator();
        var first = new List<RowChange>();
        while (first.Count < RowsMeasured && rest.MoveNext())
            first.Add(rest.Current);
        if (first.Count == 0)
            return;

        Schema keyed = (file.After is null ? Diff.Before : Diff.After).Schema;
        string keyName = keyed.HasKey ? Visible.Escape(string.Join(", ", keyed.KeyNames)) : "row";
        int most = Math.Min(48, output.Width / 4);
        int keyWidth = Math.Min(most, first.Select(KeyOf).Append(keyName).Max(Visible.Width));
        int nameWidth = Math.Min(most, first.Where(change => change is { Old: not null, New: not null }).SelectMany(Leaves)
            .Select(cell => Visible.Width(Visible.Escape(cell.Name))).DefaultIfEmpty().Max());
        output.Line($"    {Fitted(keyName, keyWidth).TrimEnd()}", Style.Faint);
        foreach (RowChange change in first)
            WriteRow(change, keyWidth, nameWidth);
        while (first.Count == RowsMeasured && rest.MoveNext())
            WriteRow(rest.Current, keyWidth, nameWidth);
    }

    private IEnumerable<CellChange> Leaves(RowChange change) =>
        IsJson ? Diff.Cells(change).SelectMany(cell => cell.Leaves()) : Diff.Cells(change);

    private string KeyOf(RowChange change) => Diff.KeyOf(change) is { Length: > 0 } key
        ? string.Join(", ", key.Select(part => Wording.Value(Cell.OfText(part), isJson: false)))
        : $"{(change.New is null ? change.OldPosition : change.NewPosition) + 1}";

    // A key is never cut unless it would take most of the line.
    private string Fitted(string text, int width) => Visible.Pad(Visible.Fit(text, Math.Max(width, output.Width / 3)), width);

    private void WriteRow(RowChange change, int keyWidth, int nameWidth)
    {
        string key = Fitted(KeyOf(change), keyWidth);
        if (change is { Old: not null, New: not null })
        {
            foreach ((int number, CellChange cell) in Leaves(change).Index())
            {
                string name = Fitted(Visible.Escape(cell.Name), nameWidth);
                output.Write(number == 0 ? $"  ~ {key}" : new string(' ', 4 + keyWidth), Style.Changed).Write($"  {name}  ");
                WriteChange(output, cell, IsJson, output.Width - 8 - (output.IsTerminal ? Visible.Width(key) + Visible.Width(name) : 0));
            }
            return;
        }
        (Row row, Schema schema) = change.New is null ? (change.Old!, Diff.Before.Schema) : (change.New, Diff.After.Schema);
        IEnumerable<string> cells = row.Cells.Index()
            .Where(cell => !(IsJson ? cell.Item.IsAbsent : cell.Item.IsBlank)
                && !schema.Key.Any(part => part.Path.Count == 0 && part.Column == schema.Columns[cell.Index]))
            .Select(cell => $"{Visible.Escape(schema.Columns[cell.Index])}={Wording.Value(cell.Item, IsJson)}");
        output.Line(Visible.Fit($"  {(change.New is null ? '-' : '+')} {key}  {string.Join("  ", cells)}".TrimEnd(), output.Width),
            change.New is null ? Style.Removed : Style.Added);
    }

    private void WriteLines()
    {
        if (file.Texts() is not (byte[] oldText, byte[] newText))
            return;
        List<byte[]> before = Lines.Of(oldText), after = Lines.Of(newText);
        List<Hunk> hunks = Lines.Differences(before, after);
        void Show(char mark, List<byte[]> lines, int from, int to, Style style) => lines[from..to].ForEach(line =>
            output.Line(Visible.Fit($"  {mark} {Visible.Escape(StrayBytes.ToText(line.AsSpan().TrimEnd("\r\n"u8)).Replace("\t", "    "))}",
                output.Width), style));

        int shown = -1;
        foreach ((int number, Hunk hunk) in hunks.Index())
        {
            int start = Math.Max(Math.Max(shown, 0), hunk.From - Context);
            if (start != shown)
                output.Line(file.Table is null ? $"  line {hunk.AfterFrom - (hunk.From - start) + 1}:" : "  around the rows:", Style.Faint);
            Show(' ', before, start, hunk.From, Style.Plain);
            Show('-', before, hunk.From, hunk.To, Style.Removed);
            Show('+', after, hunk.AfterFrom, hunk.AfterTo, Style.Added);
            Show(' ', before, hunk.To,
                shown = Math.Min(hunk.To + Context, number + 1 < hunks.Count ? hunks[number + 1].From : before.Count), Style.Plain);
        }
    }
}
