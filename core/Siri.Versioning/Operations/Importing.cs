using Siri.Store;
using Siri.Store.Files;
using Siri.Store.Scratch;
using Siri.Tables;
using Siri.Tables.Csv;
using Siri.Tables.Merging;
using Siri.Tables.Merging.Combining;
using Siri.Tables.Reading;
using Siri.Tables.Rows;
using Siri.Tables.Text;
using Siri.Tables.Writing;
using Siri.Versioning.History;
using Siri.Versioning.Working;

namespace Siri.Versioning.Operations;

internal enum ImportMode
{
    Replace,
    Upsert,
    Append,
}

/// <summary>Copies or converts data into a tracked file. Like <c>add</c>, it makes no commit.</summary>
internal static class Importing
{
    /// <param name="repository">The repository.</param>
    /// <param name="source">The data.</param>
    /// <param name="path">The file to make or change. Its extension says what format it is to be in.</param>
    /// <param name="mode">What to do with the rows that it has.</param>
    /// <param name="options">How to read the source, and the key and index of the file.</param>
    /// <param name="edits">What to do if replacing it would lose something.</param>
    public static FileVersion Import(this Repository repository, ImportSource source, string path, ImportMode mode,
        TableOptions options, Edits edits)
    {
        options = options.Validated();
        using var transaction = new Transaction(repository, $"import {source.Name}");
        string name = repository.Paths.ToUser(path);
        TreeEntry? tracked = repository.Tracked[path], present = mode == ImportMode.Replace ? null : Present(repository, path, tracked);
        FileVersion? previous = (present ?? tracked) is TreeEntry entry ? repository.Load(entry) : null;
        if (present is not null && previous is not Table)
            throw SiriException.BadInput($"{name} is kept as plain bytes, so rows cannot be added to it", "use --mode replace");

        ExportFormat? format =
            RowExport.FormatOf(path) ?? (previous is Table table ? (table.Schema.IsJson ? ExportFormat.Json : ExportFormat.Csv) : null);
        bool isOtherFormat =
            format is not null && RowExport.FormatOf(source.Name) is ExportFormat given && given != format && options.Raw != true;
        FileVersion version;
        if (present is null && source.Rows is null && !isOtherFormat)
        {
            version = new FileReader(repository.Bench, name, repository.SettingsFor(options, previous), previous).Read(source.Bytes);
        }
        else
        {
            Table? target = present is null ? null : WithOptions((Table)previous!, name, KeyAndIndex(options));
            using Converted converted = Convert(repository.Bench, source, options, mode == ImportMode.Upsert ? target : null, format
                ?? throw SiriException.BadInput($"{source.Name} cannot be converted to {name}", "end PATH in .csv, .tsv, .json or .jsonl"));
            version = target is null ? Replace(repository, name, converted, KeyAndIndex(options), previous)
                : AddRows(name, target, converted, mode == ImportMode.Upsert ? Arrival.Upserted : Arrival.Appended);
        }

        Tree after = repository.Tracked.With(path, new TreeEntry(version.Id));
        transaction.Files.Plan([path], present is null ? repository.TreeOf(repository.Head) : Tree.Empty.With(path, present), after, edits);
        transaction.SetPosition(repository.Head, after);
        transaction.Apply();
        return version;
    }

    private static TableOptions KeyAndIndex(TableOptions options) =>
        new() { Key = options.Key, AllowDuplicateKeys = options.AllowDuplicateKeys, Index = options.Index };

    // The file that rows are to be added to; null if it is yet to be made.
    private static TreeEntry? Present(Repository repository, string path, TreeEntry? tracked)
    {
        string name = repository.Paths.ToUser(path);
        if (tracked is not null)
            return repository.Working.Snapshot(path, tracked)
                ?? throw SiriException.BadInput($"{name} is missing", $"bring it back first (dset restore {Shell.Quote(name)})");
        return repository.Working.IsMissing(path) ? null
            : throw SiriException.Refused($"{name} is not tracked, so rows cannot be added to it",
                $"track it first (dset add {Shell.Quote(name)})");
    }

    // What was declared of the last version's dialect is not true of this text. It is detected like any file's, and declared only if
    // detection would get it wrong, as with a header of years.
    private static FileVersion Replace(Repository repository, string name, Converted converted, TableOptions own, FileVersion? previous)
    {
        TableOptions settings = KeyAndIndex(repository.SettingsFor(own, previous));
        if (converted.Format is ExportFormat.Csv or ExportFormat.Tsv
            && !converted.IsDetectedRightly(repository.Bench, name, previous as Table))
            settings = settings.Over(converted.Reading);
        return new FileReader(repository.Bench, name, settings, previous).Read(converted.Text);
    }

    private static Table WithOptions(Table table, string name, TableOptions given) =>
        given == new TableOptions() ? table : (Table)FileReader.Reread(table, name, given.Over(table.Options));

    private static FileVersion AddRows(string name, Table target, Converted converted, Arrival arrival)
    {
        var rows = (Table)new FileReader(target.Bench.Quiet(), name, converted.Reading with { Key = [] }).Read(converted.Text);
        using MergedFile merged = RowImport.Into(name, target, rows, arrival);
        return merged.Version!;
    }

    // The source is read into a store of its own, so that nothing of it but the result is kept in the repository.
    private static Converted Convert(Workbench bench, ImportSource source, TableOptions options, Table? upserted, ExportFormat format)
    {
        using var store = new ScratchStore(bench.Scratch);
        RowStream rows =
            source.Rows ?? Read(new Workbench(store, bench.Scratch) { Progress = bench.Progress }, source, options, bench.Notice);
        rows = upserted is { HasUniqueKey: true } ? Completed(rows, upserted) : rows;
        long count = 0;
        Cell[] Count(Cell[] cells)
        {
            if (++count % 8192 == 0)
                bench.Progress?.Invoke($"Converting {source.Name}", count, 0);
            return cells;
        }

        RowStream counted = rows with { Rows = rows.Rows.Select(Count), KeepsNonFinite = true };
        IReadableFile text = ImportSource.Of(source.Name, RowExport.Blocks(counted, format), bench.Scratch).Bytes;
        return new Converted(text, format);
    }

    // A row that lacks a member says nothing about it, so the member keeps the value that it has.
    private static RowStream Completed(RowStream source, Table target)
    {
        var schema = new Schema(target.Schema.IsJson, source.Columns, target.Schema.Key);
        return source with { Rows = source.Rows.Select(Complete) };

        Cell[] Complete(Cell[] cells)
        {
            var row = new Row([], cells);
            return (cells.Length < source.Columns.Count || Array.Exists(cells, cell => cell.IsAbsent))
                && target.Find(schema.KeyOf(row)) is [Row old]
                ? [.. source.Columns.Select((name, column) => row[column].IsAbsent ? old[target.Schema.IndexOf(name)] : row[column])]
                : cells;
        }
    }

    private static RowStream Read(Workbench bench, ImportSource source, TableOptions options, Action<string> notify)
    {
        var notices = new List<string>();
        bench.Notice = notices.Add;
        Table table = new FileReader(bench, source.Name, options with { Key = [], Index = null }).Read(source.Bytes) as Table
            ?? throw SiriException.BadInput($"{source.Name} is not a table, so it cannot be converted",
                "say what it is with --from, or where its rows are with --records, or import it under its own extension");
        notices.AddRange(ReadingNotices.Assumptions(table).Select(notice => $"{source.Name}: {notice}"));
        notices.ForEach(notify);
        return RowStream.Of(table);
    }

    /// <summary>Rows written out in a standard form.</summary>
    private sealed record Converted(IReadableFile Text, ExportFormat Format) : IDisposable
    {
        /// <summary>The options under which the text is sure to be read as it was meant.</summary>
        public TableOptions Reading => Format is ExportFormat.Json or ExportFormat.Jsonl ? new TableOptions()
            : new TableOptions { HeaderRow = 1, FooterRows = 0, Delimiter = Format == ExportFormat.Tsv ? '\t' : ',' };

        public bool IsDetectedRightly(Workbench bench, string name, Table? previous)
        {
            using var source = new TextSource(name, Text, TextEncoding.Utf8, bench.Scratch);
            try
            {
                Outline outline = new CsvDetector(source, new TableOptions(), previous?.Frame).Detect();
                Outline meant = new CsvDetector(source, Reading, previous?.Frame).Detect();
                return outline.RowsEnd == meant.RowsEnd && outline.Frame.Head.SequenceEqual(meant.Frame.Head)
                    && outline.Frame.Syntax.SameAs(meant.Frame.Syntax);
            }
            catch (TextProblem)
            {
                return false;
            }
        }

        public void Dispose() => Text.Dispose();
    }
}
