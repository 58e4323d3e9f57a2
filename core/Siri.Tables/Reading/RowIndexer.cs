using Siri.Indexes;
using Siri.Indexes.Entries;
using Siri.Store;
using Siri.Store.Scratch;
using Siri.Tables.Layout;
using Siri.Tables.Rows;

namespace Siri.Tables.Reading;

/// <summary>A file's rows in an index, and the layout that orders them.</summary>
internal sealed record IndexedRows(RowSet Rows, IReadOnlyList<SegmentInfo> Segments);

/// <summary>Stores the rows of a file: by patching the last version's index where little has changed, else by building one.</summary>
internal sealed class RowIndexer(Workbench bench, TextSource source, Syntax syntax, IReadOnlyList<TextSegment> segments,
    IndexOptions options, Table? previous)
{
    private const int WorthAThread = 32;

    private readonly IIndex index = options.Over(bench.Objects);
    private readonly long rowCount = segments.Sum(segment => (long)segment.RowCount);

    /// <summary>If the caller knows them: the keys of all rows that were added, changed or deleted since the last version.</summary>
    public KeyFilter? TouchedKeys { get; init; }

    /// <summary>Returns null if two rows have the same key.</summary>
    public IndexedRows? TryUnique(Schema schema)
    {
        try
        {
            return TryPatch(schema) ?? (schema.HasKey ? Build(schema, IdStyle.KeyAlone) : null);
        }
        catch (RepeatedIdException)
        {
            return null;
        }
    }

    public IndexedRows AllowingRepeats(Schema schema)
    {
        bool expectsRepeats = previous is { Rows.HasRepeats: true } && previous.Schema.StoresRowsAs(schema);
        return (expectsRepeats ? null : TryUnique(schema)) ?? Build(schema, IdStyle.Ranked);
    }

    private IndexedRows Build(Schema schema, IdStyle style)
    {
        using var parsed = new ParsedRows(bench, source.Text, syntax, schema, style);
        parsed.Parse(segments, new HashSet<UInt128>(), ReportParsing);
        RankingCursor? ranks = style == IdStyle.Ranked ? new RankingCursor(parsed.Sorter.Sorted(), schema.HasKey) : null;
        Hash root = index.Build(ranks ?? (EntryCursor)Unique(parsed), previous?.IndexOptions == options ? previous.Rows.Root : default);
        return new IndexedRows(new RowSet(root, rowCount, ranks?.HasRepeats ?? false), StoreLayout(parsed, ranks, kept: []));
    }

    // Only the pieces of text that are new are sorted and put, and only the ids of the pieces that are gone are deleted.
    private IndexedRows? TryPatch(Schema schema)
    {
        if (previous is not { Rows.HasRepeats: false } || previous.IndexOptions != options || !previous.Schema.StoresRowsAs(schema)
            || !previous.Frame.Syntax.SameAs(syntax))
            return null;
        Dictionary<UInt128, SegmentInfo> kept =
            previous.Segments.DistinctBy(segment => segment.TextHash).ToDictionary(segment => segment.TextHash);
        HashSet<UInt128> present = [.. segments.Select(segment => segment.TextHash)];
        TextSegment[] changed = [.. segments.Where(segment => !kept.ContainsKey(segment.TextHash))];
        SegmentInfo[] gone = [.. previous.Segments.Where(segment => !present.Contains(segment.TextHash))];

        using var parsed = new ParsedRows(bench, source.Text, syntax, schema, schema.HasKey ? IdStyle.KeyAlone : IdStyle.Hashed)
        {
            Touched = schema.HasKey ? TouchedKeys : null,
        };
        HashSet<UInt128> known =
            DeleteGonePieces(gone, [.. changed.SelectMany(segment => segment.Pieces).Select(piece => piece.TextHash)], parsed);
        parsed.Parse(changed, known, ReportParsing);
        IndexUpdate Apply() => index.Apply(previous.Rows.Root, Unique(parsed));
        List<SegmentInfo> Layout() => StoreLayout(parsed, null, kept);
        (IndexUpdate update, List<SegmentInfo> layout) = changed.Length < WorthAThread ? (Apply(), Layout()) : Workers.Both(Apply, Layout);

        // A new row whose id an untouched row has too overwrites it, and shows as an index that is one entry short.
        return previous.Rows.Count + update.Growth == rowCount
            ? new IndexedRows(new RowSet(update.Root, rowCount, HasRepeats: false), layout)
            : throw new RepeatedIdException();
    }

    /// <returns>The pieces of the segments that are gone which are still in the file.</returns>
    private HashSet<UInt128> DeleteGonePieces(SegmentInfo[] gone, HashSet<UInt128> present, ParsedRows parsed)
    {
        var known = new HashSet<UInt128>();
        Workers.Share(gone.Length, numbers =>
        {
            EntrySorter.Batch batch = parsed.Sorter.NewBatch();
            foreach (Segment segment in numbers.Select(number => Segment.Load(bench.Objects, gone[number])))
            {
                int row = 0;
                foreach (Piece piece in segment.Pieces)
                {
                    for (int i = present.Contains(piece.TextHash) ? piece.RowCount : 0; i < piece.RowCount; i++)
                    {
                        if (parsed.Touched?.MayContain(segment.Id(row + i)) != false)
                            batch.Add(segment.Id(row + i), UniqueCursor.DeletionTag, []);
                    }
                    row += piece.RowCount;
                }
                lock (known)
                    known.UnionWith(segment.Pieces.Select(piece => piece.TextHash).Where(present.Contains));
            }
            batch.Flush();
        });
        return known;
    }

    // A changed segment is stored as a delta on the old one that was at about the same row, counting from the last that is the same.
    private List<SegmentInfo> StoreLayout(ParsedRows parsed, RankingCursor? ranks, Dictionary<UInt128, SegmentInfo> kept)
    {
        IReadOnlyList<SegmentInfo> old = previous?.Segments ?? [];
        long[] starts = new long[old.Count];
        var positions = new Dictionary<UInt128, int>();
        for (int i = 0; i < old.Count; i++)
            (starts[i], positions[old[i].TextHash]) = (i == 0 ? 0 : starts[i - 1] + old[i - 1].RowCount, i);
        var stored = new List<SegmentInfo>(segments.Count);
        long shift = 0;
        foreach (TextSegment segment in segments)
        {
            if (positions.TryGetValue(segment.TextHash, out int same))
                shift = starts[same] - segment.FirstRow;
            int found = Array.BinarySearch(starts, segment.FirstRow + shift + (segment.RowCount / 2));
            int position = found >= 0 ? found : ~found - 1;
            if (position >= 0 && Math.Abs(starts[position] - segment.FirstRow - shift) < segment.RowCount / 16)
                shift = starts[position] - segment.FirstRow;
            stored.Add(kept.GetValueOrDefault(segment.TextHash)
                ?? parsed.Store(segment, position >= 0 ? old[position].Id : default, ranks));
        }
        return stored;
    }

    private UniqueCursor Unique(ParsedRows parsed) =>
        new(parsed.Sorter.Sorted(), done => bench.Progress?.Invoke($"Storing {source.Name}", done, rowCount));

    private void ReportParsing(long done, long total) => bench.Progress?.Invoke($"Parsing {source.Name}", done, total);
}
