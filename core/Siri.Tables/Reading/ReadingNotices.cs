using Siri.Tables.Csv;
using Siri.Tables.Json;
using Siri.Tables.Layout;
using Siri.Tables.Text;

namespace Siri.Tables.Reading;

/// <summary>Puts into words how a file was read, and what about that a person may want to change.</summary>
internal static class ReadingNotices
{
    /// <summary>The file's form in a few words, such as "semicolon-separated, windows-1252, CRLF".</summary>
    public static string Form(Frame frame)
    {
        string form = frame.Syntax switch
        {
            CsvSyntax csv => $"{CsvDetector.Describe(csv.Dialect.Delimiter)}-separated",
            JsonSyntax { IsLines: true } => "JSON Lines",
            JsonSyntax { Records: { Length: > 0 } pointer } => $"JSON at {pointer}",
            _ => "JSON",
        };
        string ends =
            frame.Syntax.Separator.AsSpan().IndexOf("\r\n"u8) >= 0 ? ", CRLF" : frame.Syntax.Separator.Contains((byte)'\r') ? ", CR" : "";
        return $"{form}, {frame.Encoding.Name}{(frame.HasBom ? " with BOM" : "")}{ends}";
    }

    /// <summary>What was assumed that a flag can overrule, each with that flag.</summary>
    public static List<string> Assumptions(Table table)
    {
        (Frame frame, TableOptions options) = (table.Frame, table.Options);
        var notices = new List<string>();
        if (!frame.Encoding.IsUnicode && options.Encoding is null)
            notices.Add($"not UTF-8, so read as {frame.Encoding.Name}; --encoding changes that");
        if (frame.Syntax is not CsvSyntax csv)
            return notices;
        if (options.HeaderRow is null && frame.Header.Length == 0 && table.Rows.Count > 0)
            notices.Add(
                $"line {HeaderLine(frame)} looks like data, so the columns are named column_1 and on; "
                    + $"--header-row {HeaderLine(frame)} makes it the header");
        else if (options.HeaderRow is null && HeaderLine(frame) > 1)
            notices.Add($"the header is taken to be on line {HeaderLine(frame)}; --header-row N or --no-header changes that");
        if (options.FooterRows is null && FooterLines(frame, csv) is > 0 and int lines)
            notices.Add($"the last {(lines == 1 ? "line is" : $"{lines} lines are")} taken for a footer; --footer-rows N changes that");
        if (table.HasRowNames)
            notices.Add($"the header is one name short, so the first cells are taken for R's row names, in {table.Schema.Columns[0]}");
        if (frame.Header.Length > 0 && table.Schema.Columns.Count > csv.Width)
            notices.Add(
                $"some rows have more cells than the header has names; they are in {table.Schema.Columns[csv.Width]}"
                    + (table.Schema.Columns.Count > csv.Width + 1 ? " and on" : ""));
        return notices;
    }

    /// <summary>What is assumed of a new version that was not of the last, and what has become of a guessed key.</summary>
    public static List<string> ForChanges(Table before, Table after)
    {
        List<string> notices = [.. Assumptions(after).Except(Assumptions(before))];
        string old = string.Join(",", before.Schema.KeyNames), now = string.Join(",", after.Schema.KeyNames);
        if (after.Options.Key is null && old != now && before.Schema.HasKey)
            notices.Add(after.Schema.HasKey
                ? $"the key was {old} and is now {now}"
                : $"the key {old} is gone, so the table is now keyless; --key chooses another");
        else if (after.Options.Key is null && after.Schema.HasKey && after.Rows.HasRepeats && !before.Rows.HasRepeats)
            notices.Add($"the guessed key {now} now repeats; every row is kept, and dset add --key chooses another");
        return notices;
    }

    private static long HeaderLine(Frame frame) => TextProblem.Locate([frame.Title], frame.Title.Length).Single().Line;

    private static int FooterLines(Frame frame, CsvSyntax csv) =>
        CsvSample.Read(frame.Tail, isWhole: true, csv.Dialect, int.MaxValue).Count(record => !record.StartsWithHash);
}
