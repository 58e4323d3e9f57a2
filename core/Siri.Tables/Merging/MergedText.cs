using Siri.Indexes.Entries;
using Siri.Store.Files;
using Siri.Store.Objects;
using Siri.Store.Scratch;
using Siri.Tables.Layout;
using Siri.Tables.Reading;
using Siri.Tables.Rows;

namespace Siri.Tables.Merging;

/// <summary>
/// Writes the merged file by patching the leading side's text. Rows that neither side touched keep their bytes because they are
/// copied, and a piece with nothing to patch is not even parsed.
/// </summary>
internal sealed class MergedText
{
    private readonly MergeSide lead;
    private readonly Frame frame;
    private readonly Schema merged;
    private readonly RowMerge rows;
    private readonly RowPatches patches;
    private readonly QuirkChanges quirks;
    private readonly MergedRowWriter writer;
    private readonly Dictionary<byte[], List<byte[]>> placed;
    private readonly bool keepsLeadStyle, keepsLeadRows, keepsOtherRows, keepsLeads;
    private readonly byte[] firstLead;
    private readonly ByteWriter value = new();
    private ByteWriter output = new();
    private bool isFirst = true;

    public MergedText(MergeSide lead, MergeSide other, ColumnPlan plan, Schema merged, RowMerge rows, RowPatches patches,
        FrameMerge frames, Frame frame)
    {
        (this.lead, this.merged, this.rows, this.patches, this.frame) = (lead, merged, rows, patches, frame);
        (quirks, placed) = (new QuirkChanges(lead, other, frame.Syntax), new Placement(lead, other, patches).Decide());
        (writer, firstLead) = (new MergedRowWriter(frame.Syntax, merged, plan, lead), frames.FirstLead(frame));
        keepsLeadStyle = frames.KeepsRowText(lead.IsOurs, frame.Syntax);
        keepsLeadRows = keepsLeadStyle && plan.IsUnchangedFor(lead.IsOurs);
        keepsOtherRows = frames.KeepsRowText(other.IsOurs, frame.Syntax) && plan.IsUnchangedFor(other.IsOurs);
        keepsLeads = TextMerge.Same(LeadSyntax.Separator, frame.Syntax.Separator);
    }

    /// <summary>Whether every row that was not patched has just the cells that it has in the leading side.</summary>
    public bool KeepsUnpatchedRows => keepsLeadRows;

    private Syntax LeadSyntax => lead.Table.Frame.Syntax;

    public void Write(IReadableFile leadFile, IWritableFile target)
    {
        using var leadText = new ReadWindow(leadFile);
        using var parser = new SegmentParser(leadText, LeadSyntax);
        using var behind = new WriteBehind(target);
        output.Raw(frame.Head);
        WriteInserted(Placement.Start);
        long offset = lead.Table.Frame.HeadLength;
        foreach ((int number, (SegmentInfo info, Segment segment, Queue<int> touched)) in
            (lead.Table.Rows.Count < RowMerge.RowsWorthAThread ? LeadSegments() : LeadSegments().OnAnotherCore(batchSize: 4)).Index())
        {
            int first = 0;
            foreach (Piece piece in segment.Pieces)
            {
                bool startsTable = (number, first) == (0, 0), isTouched = touched.TryPeek(out int next) && next < first + piece.RowCount;
                if (!isTouched && keepsLeadRows && keepsLeads && !isFirst && !startsTable)
                    leadText.ReadExactly(offset, output.Append(piece.Length));
                else
                    WritePiece(parser, segment, info.Shape, piece, offset, first, startsTable, touched);
                (offset, first) = (offset + piece.Length, first + piece.RowCount);
            }
            output = behind.TakeIfFull(output);
            lead.Table.Bench.Progress?.Invoke("Writing", offset, leadText.Length);
        }
        output.Raw(frame.Tail);
        behind.Finish(output);
    }

    private void WritePiece(SegmentParser parser, Segment segment, Shape shape, Piece piece, long offset, int first, bool startsTable,
        Queue<int> touched)
    {
        parser.Parse(offset, piece.Length, piece.RowCount, startsTable, withValues: !keepsLeadRows);
        for (int row = 0; row < piece.RowCount; row++)
        {
            byte[]? id = touched.TryPeek(out int next) && next == first + row ? segment.Id(touched.Dequeue()).ToArray() : null;
            WriteRow(parser, row, segment.QuirkOf(first + row), shape, startsTable && row == 0, id);
        }
    }

    private IEnumerable<(SegmentInfo Info, Segment Rows, Queue<int> Touched)> LeadSegments()
    {
        var ids = new KeySet([.. patches.Replaced.Keys, .. placed.Keys, .. quirks.ByLeadId.Keys]);
        foreach (SegmentInfo info in lead.Table.Segments)
        {
            var segment = Segment.Load(lead.Table.Bench.Objects, info);
            var touched = new Queue<int>();
            for (int row = 0; row < segment.Count; row++)
            {
                if (ids.Contains(segment.Id(row)))
                    touched.Enqueue(row);
            }
            yield return (info, segment, touched);
        }
    }

    // The id is given only for a row that the other side has something to say about.
    private void WriteRow(SegmentParser parser, int row, Quirk? own, Shape shape, bool startsTable, byte[]? id)
    {
        Extent? patch = null;
        if (id is null || !patches.Replaced.TryGetValue(id, out patch) || patch is not null)
        {
            (Quirk Base, Quirk Other, byte[] OtherId)? change =
                id is not null && quirks.ByLeadId.TryGetValue(id, out var found) ? found : null;
            byte[]? ownLead = own?.Lead is null || startsTable ? null : FrameMerge.WithLineEnds(own.Lead, LeadSyntax, frame.Syntax);
            WriteLead(change is var (old, now, _) ? MergeLeads(old.Lead, ownLead, now.Lead) : ownLead);

            // The other side's spelling is taken where the row is all theirs, or where respelling it is all that anyone did.
            bool takesOthers = keepsOtherRows && change is var (before, after, otherId) && (patch is not null
                ? patches.AsInOther.Contains(otherId)
                : keepsLeadRows && !lead.HasEdited(id!) && TextMerge.Same(own?.Verbatim, before.Verbatim)
                    && !TextMerge.Same(before.Verbatim, after.Verbatim));
            if (takesOthers && change!.Value.Other.Verbatim is byte[] verbatim)
                output.Raw(verbatim);
            else if (patch is null && keepsLeadRows && !(takesOthers && own?.Verbatim is not null))
                output.Raw(parser.Raw(row));
            else if (!keepsLeadStyle || takesOthers)
                writer.Write(ValueOf(parser, row, patch, id).Span, output);
            else
                writer.Rewrite(ValueOf(parser, row, patch, id), parser.Raw(row), own?.Verbatim is not null, shape, output);
        }
        if (id is not null)
            WriteInserted(id);
    }

    private ReadOnlyMemory<byte> ValueOf(SegmentParser parser, int row, Extent? patch, byte[]? id)
    {
        if (patch is Extent extent)
            return patches.Value(extent);
        value.Clear();
        merged.Join(rows.Project(lead,
            keepsLeadRows ? lead.Table.RowWithId(id!) : new Row([], lead.Table.Schema.Split(parser.Value(row).ToArray()))), value);
        return value.WrittenMemory;
    }

    // Comments that both sides put before one row are both kept. Between JSON rows there is only space to choose from.
    private byte[]? MergeLeads(byte[]? common, byte[]? leading, byte[]? following)
    {
        Three<byte[]> leads = new Three<byte[]?>(common, lead.IsOurs ? leading : following, lead.IsOurs ? following : leading)
            .Select(each => each ?? frame.Syntax.Separator);
        return merged.IsJson ? leads.Merged(TextMerge.Same) : TextMerge.Merge(leads, (clash, _) => [.. clash.Ours, .. clash.Theirs]);
    }

    private void WriteInserted(byte[] anchor)
    {
        foreach (byte[] id in placed.GetValueOrDefault(anchor, []))
        {
            Quirk quirk = quirks.InOther(id);
            WriteLead(quirk.Lead);
            if (keepsOtherRows && quirk.Verbatim is byte[] verbatim && patches.AsInOther.Contains(id))
                output.Raw(verbatim);
            else
                writer.Write(patches.Value(patches.Inserted[id]).Span, output);
        }
    }

    private void WriteLead(byte[]? own)
    {
        output.Raw(isFirst ? firstLead : own ?? frame.Syntax.Separator);
        isFirst = false;
    }
}
