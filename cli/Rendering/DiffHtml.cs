using System.Net;
using System.Text;
using Dset.Terminals;
using Siri.Tables.Diffing;
using Siri.Tables.Rows;
using Siri.Tables.Text;

namespace Dset.Rendering;

/// <summary>A diff as one page that needs nothing else. It has no script and forbids any, and all that users wrote is escaped.</summary>
internal sealed class DiffHtml(Output output)
{
    private const string Start = """
        <!doctype html>
        <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        <title>dset diff</title>
        <style>
        :root { color-scheme: light dark; font: 14px/1.45 system-ui, sans-serif; }
        body { margin: 2em; }
        h2 { margin: 1.5em 0 0; }
        table { border-collapse: collapse; }
        th, td { border: 1px solid #8884; padding: .2em .6em; text-align: left; vertical-align: top; white-space: pre-wrap; unicode-bidi: isolate; }
        th { position: sticky; top: 0; background: Canvas; }
        .added, ins { background: #2da44e33; text-decoration: none; }
        .removed, del { background: #e5484d33; }
        td.modified { background: #d4a72c22; }
        </style></head><body>

        """;

    public void Write(IEnumerable<FileDiff> files)
    {
        Markup(Start);
        bool any = false;
        foreach (FileDiff file in files)
        {
            any = true;
            Markup($"<h2>{Escape(file.OldPath == file.Path ? file.Path : $"{file.OldPath} → {file.Path}")}</h2>\n");
            Markup($"<p>{Escape(string.Join("; ", [$"{file.Status}: {DiffText.Counts(file)}", .. file.Remarks()]))}</p>\n");
            WriteLines(file);
            if (file.Table is TableDiff diff && (file.Summary.Total > 0 || !diff.Before.Schema.HasSameColumns(diff.After.Schema)))
                WriteTable(file, diff);
        }
        Markup($"{(any ? "" : "<p>No differences.</p>\n")}</body></html>\n");
    }

    private static string Escape(string text) => WebUtility.HtmlEncode(Visible.Escape(text, keepsLayout: true));

    private void Markup(string html) => output.Bytes(Encoding.UTF8.GetBytes(html));

    private void WriteLines(FileDiff file)
    {
        if (file.Texts() is not (byte[] oldText, byte[] newText))
            return;
        List<byte[]> before = Lines.Of(oldText), after = Lines.Of(newText);
        static string Text(List<byte[]> lines) => Escape(string.Concat(lines.Select(line => StrayBytes.ToText(line))));
        foreach (Hunk hunk in Lines.Differences(before, after))
            Markup($"<pre><del>{Text(before[hunk.From..hunk.To])}</del><ins>{Text(after[hunk.AfterFrom..hunk.AfterTo])}</ins></pre>\n");
    }

    private void WriteTable(FileDiff file, TableDiff diff)
    {
        (Schema before, Schema after) = (diff.Before.Schema, diff.After.Schema);
        (int Old, int New)[] columns = [.. diff.Columns.Union()];
        Markup("<table><thead><tr><th></th>");
        foreach ((int old, int now) in columns)
        {
            (string was, string name) =
                (Escape(before.Columns.ElementAtOrDefault(old) ?? ""), Escape(after.Columns.ElementAtOrDefault(now) ?? ""));
            string changed = (old < 0 ? "" : $"<del>{was}</del> ") + (now < 0 ? "" : $"<ins>{name}</ins>");
            Markup($"<th>{(old >= 0 && now >= 0 && was == name ? name : changed)}</th>");
        }
        Markup("</tr></thead><tbody>\n");
        foreach (RowChange change in file.Rows)
        {
            Markup(change.Old is null ? "<tr class=\"added\"><td>+</td>" : change.New is null ? "<tr class=\"removed\"><td>−</td>"
                : "<tr><td>→</td>");
            foreach ((int old, int now) in columns)
            {
                (Cell was, Cell cell) = (change.Old?[old] ?? default, change.New?[now] ?? default);
                Markup(change.Old is null || change.New is null || now < 0 || after.AreSame(was, cell)
                    ? $"<td>{Escape((change.New is null || now < 0 ? was : cell).ToString())}</td>"
                    : $"<td class=\"modified\"><del>{Escape(was.ToString())}</del> <ins>{Escape(cell.ToString())}</ins></td>");
            }
            Markup("</tr>\n");
        }
        Markup("</tbody></table>\n");
    }
}
