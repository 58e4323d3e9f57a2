using System.Text.Unicode;
using Siri.Store;
using Siri.Store.Files;
using Siri.Store.Scratch;
using Siri.Tables.Diffing;
using Siri.Tables.Layout;
using Siri.Tables.Reading;
using Siri.Tables.Rows;
using Siri.Tables.Text;

namespace Siri.Tables.Merging;

/// <summary>
/// Merges three versions of a table. One side <em>leads</em>: its file is patched with the other side's changes, and the result is
/// read like any file, so a merged table is always exactly what its bytes say. The side that re-sorted the rows leads, else the side
/// that re-saved the file, else ours; the cells come out the same whichever does.
/// </summary>
/// <param name="path">The file.</param>
/// <param name="original">Its versions, all CSV or all JSON.</param>
/// <param name="options">The merged settings.</param>
/// <param name="openBytes">Gives a version's bytes.</param>
internal sealed class TableMerge(string path, Three<Table> original, TableOptions options, Func<FileVersion, IReadableFile> openBytes)
{
    private readonly ColumnMatch ourColumns = new(original.Base, original.Ours), theirColumns = new(original.Base, original.Theirs);

    public Arrival Arrival { get; init; }

    /// <summary>Where to write the merged file, if somewhere is better than scratch space.</summary>
    public Func<IWritableFile>? CreateFile { get; init; }

    private Workbench Bench => original.Ours.Bench;

    public MergedFile Run(Func<Conflict, Resolution?> answer)
    {
        Three<Table> tables = WithOneKey();
        static bool HasGrown(Table read, Table stored) => read.Schema.Columns.Count > stored.Schema.Columns.Count;
        if (HasGrown(tables.Base, original.Base) || HasGrown(tables.Ours, original.Ours) || HasGrown(tables.Theirs, original.Theirs))
            throw SiriException.Damaged($"a version of {path} does not have the columns that it says");
        TableDiff ours = new(tables.Base, tables.Ours, ourColumns), theirs = new(tables.Base, tables.Theirs, theirColumns);
        var disputes = new Disputes(answer);
        var plan = new ColumnPlan(path, ours, theirs, disputes);
        var frames = new FrameMerge(path, ours, theirs);
        var schema = new Schema(tables.Ours.Schema.IsJson, plan.Names,
            KeyIn(plan, tables.Ours, isOurs: true) ?? KeyIn(plan, tables.Theirs, isOurs: false) ?? []);

        // Which side re-sorted is known only once the changes have been read. It is seldom the one that does not lead, so that is assumed.
        int columnConflicts = disputes.Open.Count;
        for (bool oursLeads = !frames.OnlyTheirsIsResaved, isSure = false; ; (oursLeads, isSure) = (!oursLeads, true))
        {
            MergeSide lead = new(oursLeads ? ours : theirs, oursLeads, Arrival.InPlace);
            MergeSide other = Following(oursLeads ? theirs : ours, lead, plan);
            using var patches = new RowPatches(schema, Bench.Scratch);
            var rows = new RowMerge(path, lead, other, plan, schema, disputes);
            disputes.Open.RemoveRange(columnConflicts, disputes.Open.Count - columnConflicts);
            rows.Run(patches);
            Frame frame = frames.Merge(plan, lead, patches, disputes);
            (MergedText merged, bool otherResorted) = Workers.Both(
                () => new MergedText(lead, other, plan, schema, rows, patches, frames, frame), () => !isSure && other.IsReordered);
            if (otherResorted && (other.IsOurs || !lead.IsReordered))
                continue;

            using IReadableFile leadBytes = openBytes(oursLeads ? original.Ours : original.Theirs);
            using IReadableFile leadText = lead.Table.Frame.Encoding.Decode(leadBytes, Bench.Scratch);
            IWritableFile text = (frame.Encoding.IsUtf8 ? CreateFile?.Invoke() : null) ?? new ScratchFile(Bench.Scratch);
            try
            {
                merged.Write(leadText, text);
                Table previous = oursLeads ? original.Ours : original.Theirs;
                KnownEdits? edits =
                    merged.KeepsUnpatchedRows && previous == lead.Table && previous.HasUniqueKey ? patches.ToEdits() : null;
                return Store(text, frame, plan, previous, edits, disputes.Open);
            }
            catch
            {
                text.Dispose();
                throw;
            }
        }
    }

    // A column that the leading side lacks and the merge keeps has to come from the other side for every row.
    private MergeSide Following(TableDiff diff, MergeSide lead, ColumnPlan plan) => new(
        plan.Columns.Any(column => lead.IsOurs ? column.Ignored.Ours : column.Ignored.Theirs)
            ? new TableDiff(diff.Before, diff.After, diff.Columns, includesUnchanged: true)
            : diff,
        !lead.IsOurs, Arrival);

    private static KeyPart[]? KeyIn(ColumnPlan plan, Table side, bool isOurs)
    {
        IReadOnlyList<string> names = plan.Names;
        int[] columns = [.. side.Schema.Key.Select(part => side.Schema.IndexOf(part.Column))
            .Select(source => source < 0
                ? -1
                : plan.Columns.ToList().FindIndex(column => (isOurs ? column.Source.Ours : column.Source.Theirs) == source))];
        return columns.Contains(-1) || (side.Rows.Count == 0 && columns.Length == 0)
            ? null
            : [.. side.Schema.Key.Select((part, i) => part with { Column = names[columns[i]] })];
    }

    private bool OursChangedKey =>
        !(TableDiff.Translate(original.Base.Schema.Key, original.Base.Schema, original.Ours.Schema, ourColumns.NewOf)?
            .Select(part => part.Name).SequenceEqual(original.Ours.Schema.KeyNames) ?? false);

    // Rows are matched by the key that a side chose, if all three versions have its columns; else by the base's; else by content.
    private Three<Table> WithOneKey()
    {
        (Schema common, Schema ours, Schema theirs) = original.Select(table => table.Schema);
        int Across(int column, Schema from, ColumnMatch fromBase, Schema to, ColumnMatch toBase) =>
            column < 0 ? -1 : fromBase.OldOf(column) is >= 0 and int old ? toBase.NewOf(old) : to.IndexOf(from.Columns[column]);
        Three<IReadOnlyList<KeyPart>?> ourKey = new(TableDiff.Translate(ours.Key, ours, common, ourColumns.OldOf), ours.Key,
            TableDiff.Translate(ours.Key, ours, theirs, column => Across(column, ours, ourColumns, theirs, theirColumns)));
        Three<IReadOnlyList<KeyPart>?> theirKey = new(TableDiff.Translate(theirs.Key, theirs, common, theirColumns.OldOf),
            TableDiff.Translate(theirs.Key, theirs, ours, column => Across(column, theirs, theirColumns, ours, ourColumns)), theirs.Key);
        Three<IReadOnlyList<KeyPart>?> baseKey = new(common.Key, TableDiff.Translate(common.Key, common, ours, ourColumns.NewOf),
            TableDiff.Translate(common.Key, common, theirs, theirColumns.NewOf));

        Three<IReadOnlyList<KeyPart>?>[] candidates =
            options.Key is [] ? [] : OursChangedKey ? [ourKey, theirKey, baseKey] : [theirKey, ourKey];
        bool Fits(IReadOnlyList<KeyPart>? key, Table table) => key is { Count: > 0 } || (key is null && table.Rows.Count == 0);
        Three<IReadOnlyList<KeyPart>?> chosen = candidates.FirstOrDefault(key => Fits(key.Base, original.Base)
            && Fits(key.Ours, original.Ours) && Fits(key.Theirs, original.Theirs));
        return new(TableDiff.WithKey(original.Base, chosen.Base ?? [], path), TableDiff.WithKey(original.Ours, chosen.Ours ?? [], path),
            TableDiff.WithKey(original.Theirs, chosen.Theirs ?? [], path));
    }

    private MergedFile Store(IReadableFile text, Frame frame, ColumnPlan plan, Table lead, KnownEdits? edits,
        List<Conflict> conflicts)
    {
        KeyPart[]? ourKey = KeyIn(plan, original.Ours, isOurs: true), theirKey = KeyIn(plan, original.Theirs, isOurs: false);
        bool oursSetsKey = OursChangedKey
            || (original.Ours.Options.Key is not null && original.Theirs.Options.Key is null && original.Base.Options.Key is null);
        string[]? key = (oursSetsKey ? ourKey ?? theirKey : theirKey ?? ourKey)?.Select(part => part.Name).ToArray();
        IReadableFile bytes = text;
        if (!frame.Encoding.IsUtf8 && TryEncode(text, frame.Encoding) is IReadableFile encoded)
        {
            text.Dispose();
            bytes = encoded;
        }
        else if (!frame.Encoding.IsUtf8)
        {
            Bench.Notice($"{path}: {frame.Encoding.Name} cannot hold all the merged text, so the file is now UTF-8");
            frame = frame with { Encoding = TextEncoding.Utf8 };
        }

        // What was declared stays declared, and follows the file where the other side changed that.
        TableOptions settings = options with
        {
            Key = options.Key is { Count: > 0 } ? key : options.Key,
            Encoding = options.Encoding is null ? null : frame.Encoding.Name,
            Delimiter = options.Delimiter is null ? null : (char?)(frame.Syntax as Csv.CsvSyntax)?.Dialect.Delimiter,
            HeaderRow = options.HeaderRow > 0 ? Lines.Of(frame.Title).Count + 1 : options.HeaderRow,
        };
        using var source = new TextSource(path, bytes, frame.Encoding, Bench.Scratch);
        try
        {
            bool endsAtBracket = frame.Syntax is Json.JsonSyntax { IsLines: false };
            var reader =
                new TableReader(Bench, source, new Outline(frame, source.Text.Length - (endsAtBracket ? 0 : frame.Tail.Length)), lead);
            return new MergedFile(reader.Store(settings, bytes.Length, key, edits), conflicts, bytes);
        }
        catch (TextProblem problem)
        {
            throw problem.In($"{path} (as merged)", source.Text);
        }
    }

    private ScratchFile? TryEncode(IReadableFile text, TextEncoding encoding)
    {
        var bytes = new ScratchFile(Bench.Scratch);
        for (long offset = 0; offset < text.Length;)
        {
            ReadOnlySpan<byte> block = text.Read(offset, (int)Math.Min(1 << 20, text.Length - offset));
            while (offset + block.Length < text.Length && block.Length > (1 << 20) - 4 && !Utf8.IsValid(block))
                block = block[..^1];
            if (!Utf8.IsValid(block) || encoding.TryEncode(block) is not ReadOnlyMemory<byte> encoded)
            {
                bytes.Dispose();
                return null;
            }
            bytes.Append(encoded.Span);
            offset += block.Length;
        }
        return bytes;
    }
}
