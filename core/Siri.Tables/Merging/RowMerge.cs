using Siri.Indexes.Entries;
using Siri.Store;
using Siri.Store.Scratch;
using Siri.Tables.Csv;
using Siri.Tables.Diffing;
using Siri.Tables.Json;
using Siri.Tables.Rows;
using Siri.Tables.Writing;

namespace Siri.Tables.Merging;

/// <summary>What the two sides did to one row.</summary>
internal enum RowOutcome
{
    /// <summary>Only the leading side touched it, or both deleted it, so the leading side's file is right already.</summary>
    AsInLead,
    AddedByOther,
    AddedByBoth,

    /// <summary>One side deleted it and the other left it, or only filled a new column.</summary>
    Deleted,
    DeletedAndEdited,
    Edited,
}

/// <summary>Merges rows by joining the two sides' changes, so the cost follows the changes and not the table.</summary>
internal sealed class RowMerge(string path, MergeSide lead, MergeSide other, ColumnPlan plan, Schema merged, Disputes disputes)
{
    public const int RowsWorthAThread = 2000;

    private readonly Func<Cell, Cell, bool> same = merged.AreSame;
    private readonly int headerWidth = plan.Header.Length is > 0 and int width ? width : plan.Columns.Count;
    private readonly bool otherHasMergedColumns = plan.IsUnchangedFor(other.IsOurs);

    private MergeSide Ours => lead.IsOurs ? lead : other;

    private MergeSide Theirs => lead.IsOurs ? other : lead;

    /// <summary>A row of one side, in the merged columns.</summary>
    public Cell[] Project(MergeSide side, Row row) => Pad([.. plan.Columns.Select(column => row[side.Source(column)])], IsFull(side, row));

    public void Run(RowPatches patches)
    {
        long count = 0;
        foreach ((NamedChange? leading, NamedChange? following) in PairedChanges())
        {
            (RowChange? mine, RowChange? change) = (leading?.Change, following?.Change);
            if (++count % 1024 == 0)
                lead.Table.Bench.Progress?.Invoke($"Merging {path}", count, 0);
            switch (Classify(mine, change))
            {
                case RowOutcome.AddedByOther:
                    Insert(patches, change!.New!, Project(other, change.New!));
                    break;
                case RowOutcome.AddedByBoth:
                    MergeAdded(patches, mine!.New!, change!.New!);
                    break;
                case RowOutcome.Deleted:
                    Put(patches, mine, change!, null);
                    break;
                case RowOutcome.DeletedAndEdited:
                    Put(patches, mine, change!, SettleDeletion(lead.IsOurs ? (mine!, change!) : (change!, mine!)));
                    break;
                case RowOutcome.Edited:
                    Put(patches, mine, change!, MergeCells(lead.IsOurs ? (mine, change) : (change, mine)));
                    break;
            }
        }
    }

    private static bool IsFull(MergeSide side, Row? row) => side.Table.Frame.Syntax is CsvSyntax csv && row?.Cells.Length >= csv.Width;

    // Without a unique key, a side is lined up with the base as soon as its changes are asked for. With one, they are streamed.
    private IEnumerable<(NamedChange?, NamedChange?)> PairedChanges()
    {
        if (other.Table.Rows.Count < RowsWorthAThread)
            return SortedJoin.Of(lead.Changes(), other.Changes(), change => change.Name);
        (IEnumerable<NamedChange> leading, IEnumerable<NamedChange> following) = Workers.Both(lead.Changes, other.Changes);
        return SortedJoin.Of(leading, following.OnAnotherCore(batchSize: 32), change => change.Name);
    }

    private RowOutcome Classify(RowChange? mine, RowChange? change) => (mine, change) switch
    {
        (_, null) or ({ New: null }, { New: null }) => RowOutcome.AsInLead,
        (null, { Old: null }) => RowOutcome.AddedByOther,
        (_, { Old: null }) => RowOutcome.AddedByBoth,
        ({ New: null }, _) => EditsOldColumn(other, change) ? RowOutcome.DeletedAndEdited : RowOutcome.Deleted,
        (_, { New: null }) => mine is not null && EditsOldColumn(lead, mine) ? RowOutcome.DeletedAndEdited : RowOutcome.Deleted,
        _ => RowOutcome.Edited,
    };

    // A JSON member that is new in one row is an edit of that row, unless the side gave it to many rows as a new column.
    private bool EditsOldColumn(MergeSide side, RowChange change) => plan.Columns.Any(column =>
        (column.Source.Base >= 0 || !side.Diff.Columns.IsNewColumn(side.Source(column)))
            && !same(change.Old![column.Source.Base], CellOf(side, column, change.Old, change.New)));

    // A side that did not change the row, or whose cells in this column do not count, has what the base has.
    private static Cell CellOf(MergeSide side, MergedColumn column, Row? old, Row? row) =>
        row is null || (side.IsOurs ? column.Ignored.Ours : column.Ignored.Theirs)
            ? old?[column.Source.Base] ?? default
            : row[side.Source(column)];

    private Cell[] MergeCells((RowChange? Ours, RowChange? Theirs) changes)
    {
        RowChange known = changes.Ours ?? changes.Theirs!;
        var cells = new Cell[plan.Columns.Count];
        for (int i = 0; i < cells.Length; i++)
        {
            MergedColumn column = plan.Columns[i];
            var versions = new Three<Cell>(known.Old![column.Source.Base],
                CellOf(Ours, column, known.Old, changes.Ours?.New), CellOf(Theirs, column, known.Old, changes.Theirs?.New));
            cells[i] = same(versions.Base, versions.Theirs) ? versions.Ours : MergeCell(known, column, versions);
        }
        return Pad(cells, IsFull(Ours, changes.Ours?.New) || IsFull(Theirs, changes.Theirs?.New));
    }

    private Cell MergeCell(RowChange row, MergedColumn column, Three<Cell> versions) =>
        CellMerge.Merge(versions, same, (members, disputed) =>
    {
        var conflict =
            new Conflict(path, ConflictKind.Cell, $"{Convert.ToHexString(row.Old!.Id)} {column.Place} {string.Join('\0', members)}")
            {
                Key = KeyOf(Ours, row),
                Column = string.Join('.', [column.Label, .. members]),
                Description = "both sides changed this cell",
                BaseCell = disputed.Base.IsAbsent && !merged.IsJson ? Cell.Empty : disputed.Base,
                OurCell = disputed.Ours,
                TheirCell = disputed.Theirs,
                TakesValue = true,
            };
        return disputes.Settle(conflict).Pick(disputed.Base, disputed.Ours, disputed.Theirs,
            typed => CellMerge.Typed(typed, disputed.Base, disputed.Ours, disputed.Theirs));
    });

    private Cell[]? SettleDeletion((RowChange Ours, RowChange Theirs) changes)
    {
        bool weDeleted = changes.Ours.New is null;
        Resolution answer = disputes.Settle(new Conflict(path, ConflictKind.DeleteModify, Convert.ToHexString(changes.Ours.Old!.Id))
        {
            Key = KeyOf(Ours, changes.Ours),
            Description = weDeleted ? "we deleted this row and they edited it" : "we edited this row and they deleted it",
            BaseCell = RowExport.AsObject(Ours.Diff.Before.Schema.Columns, changes.Ours.Old),
            OurCell = RowExport.AsObject(Ours.Table.Schema.Columns, changes.Ours.New),
            TheirCell = RowExport.AsObject(Theirs.Table.Schema.Columns, changes.Theirs.New),
        });
        if (!answer.Pick(true, !weDeleted, weDeleted))
            return null;
        Cell[] edited = MergeCells(weDeleted ? (null, changes.Theirs) : (changes.Ours, null));
        return answer.Choice != Choice.Base
            ? edited
            : [.. plan.Columns.Select((column, i) => column.Source.Base < 0 ? edited[i] : changes.Ours.Old[column.Source.Base])];
    }

    // Where only one side has a column, its cell is no disagreement.
    private void MergeAdded(RowPatches patches, Row leading, Row following)
    {
        (Row our, Row their) = lead.IsOurs ? (leading, following) : (following, leading);
        Cell[] ours = Project(Ours, our), theirs = Project(Theirs, their);
        Cell[] Combined(bool oursWin) =>
            [.. plan.Columns.Select((column, i) => column.Source.Ours < 0
                || (column.Source.Theirs >= 0 && !oursWin) ? theirs[i] : ours[i])];
        bool differ = plan.Columns.Index()
            .Any(each => each.Item.Source is { Ours: >= 0, Theirs: >= 0 } && !same(ours[each.Index], theirs[each.Index]));
        Resolution answer = !differ ? Resolution.Ours : disputes.Settle(new Conflict(path, ConflictKind.AddAdd, Convert.ToHexString(our.Id))
        {
            Key = Ours.Table.Schema.KeyOf(our),
            Description = "both sides added this key, with different cells",
            OurCell = RowExport.AsObject(Ours.Table.Schema.Columns, our),
            TheirCell = RowExport.AsObject(Theirs.Table.Schema.Columns, their),
        });
        if (answer.Choice == Choice.KeepBoth)
        {
            Rekey(theirs, answer.Texts);
            patches.Replaced[leading.Id] = patches.Keep(lead.IsOurs ? ours : theirs);
            Insert(patches, following, lead.IsOurs ? theirs : ours);
            return;
        }
        patches.Shared[following.Id] = leading.Id;
        patches.Replaced[leading.Id] =
            answer.Choice == Choice.Base ? null : patches.Keep(Combined(oursWin: answer.Choice != Choice.Theirs));
    }

    private void Rekey(Cell[] cells, IReadOnlyList<string> key)
    {
        if (key.Count != merged.Key.Count)
            throw SiriException.BadInput($"{path}: the key has {merged.Key.Count} parts, not {key.Count}",
                $"give a value for each of {string.Join(", ", merged.KeyNames)}");
        foreach ((KeyPart part, string text) in merged.Key.Zip(key))
        {
            ref Cell cell = ref cells[merged.IndexOf(part.Column)];
            cell = CellMerge.With(cell, part.Path, CellMerge.Typed(text, JsonCells.At(cell, part.Path)));
        }
    }

    private void Put(RowPatches patches, RowChange? mine, RowChange change, Cell[]? cells)
    {
        if (mine is { New: null })
        {
            if (cells is not null)
                Insert(patches, change.New!, cells);
            return;
        }
        patches.Replaced[lead.OwnId(change.Old!.Id)] = cells is null ? null : patches.Keep(cells);
        if (cells is not null && change.New is not null)
            NoteIfAsInOther(patches, change.New, cells);
    }

    private void Insert(RowPatches patches, Row row, Cell[] cells)
    {
        patches.Inserted[row.Id] = patches.Keep(cells);
        patches.InsertedKeys[row.Id] = KeyCodec.Encode(merged.KeyOf(new Row([], cells)));
        NoteIfAsInOther(patches, row, cells);
    }

    private void NoteIfAsInOther(RowPatches patches, Row row, Cell[] cells)
    {
        if (otherHasMergedColumns && cells.Index().All(cell => same(cell.Item, row[other.Source(plan.Columns[cell.Index])])))
            patches.AsInOther.Add(row.Id);
    }

    // Cells that nobody filled are empty, but a row that was short stays short.
    private Cell[] Pad(Cell[] cells, bool isFull)
    {
        for (int i = 0; isFull && i < headerWidth; i++)
            cells[i] = cells[i].IsAbsent ? Cell.Empty : cells[i];
        return cells;
    }

    private static string[] KeyOf(MergeSide side, RowChange change) =>
        side.Diff.Before.Schema.HasKey
            ? side.Diff.Before.Schema.KeyOf(change.Old!)
            : [$"{(change.NewPosition >= 0 ? change.NewPosition : change.OldPosition) + 1}"];
}
