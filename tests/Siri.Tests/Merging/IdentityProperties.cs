using Siri.Tables;
using Siri.Tables.Diffing;
using Siri.Tables.Merging;

namespace Siri.Tests.Merging;

/// <summary>
/// Merges in which one side went through a tool that renumbers, respells, sorts or moves, checked against a hidden identity.
/// </summary>
public class IdentityProperties
{
    [Fact]
    public void Every_cell_comes_out_on_its_own_row_whichever_side_is_ours() => Property.HoldsForSeeds(random =>
    {
        var grove = new Grove(random);
        TableOptions options = AnyKey(grove, random);
        bool renumbersDeclaredKey = grove.Tool.Renumbers && options.Key is { Count: > 0 };
        bool IsInDoubt(Conflict conflict) => grove.Lookalikes.Count > 0
            ? conflict.Kind is ConflictKind.Key or ConflictKind.DeleteModify
            : conflict.Kind is ConflictKind.Key && renumbersDeclaredKey;
        var asked = new List<string>();
        foreach (Side passed in Sides<Side>.Both)
        {
            using MergedFile open = Merge(grove, passed, options);
            using MergedFile? answered =
                grove.Lookalikes.Count > 0 ? Merge(grove, passed, options, conflict => TrueAnswer(conflict, passed)) : null;

            List<Tree> rows = Grove.RowsOf((Table)(answered ?? open).Version!);
            Assert.Equal(grove.Merged.Select(row => row.Content).Order(), rows.Select(row => row.Content).Order());
            Assert.Distinct(rows.Select(row => row.Id));
            Assert.Empty(open.Conflicts.Where(conflict => !IsInDoubt(conflict)).Select(conflict => conflict.Description));
            asked.Add(string.Join(' ', open.Conflicts.Select(conflict => conflict.Kind)));
        }
        Assert.Equal(asked[0], asked[1]);
    }, cases: 150);

    [Fact]
    public void Rows_that_nobody_touched_keep_their_bytes() => Property.HoldsForSeeds(random =>
    {
        var grove = new Grove(random);
        using MergedFile merged = Merge(grove, random.Pick(Sides<Side>.Both), AnyKey(grove, random));

        // The id is the tool's to change, and a new column adds a cell.
        string text = Bench.TextOf(merged.Version!);
        HashSet<string> lines = [.. text.Split('\n').Select(line => line.Trim().TrimEnd(','))];
        Dictionary<string, Tree> results = Grove.RowsOf((Table)merged.Version!).ToDictionary(row => row.Name);
        IEnumerable<Tree> kept = grove.Base.Where(row => results.ContainsKey(row.Name)).Select(row => results[row.Name]);
        Assert.All(kept, row => Assert.Contains(grove.LineOf(row, grove.HasNotes).TrimEnd(','), lines));
    }, cases: 100);

    [Fact]
    public void A_diff_pairs_each_row_with_itself() => Property.HoldsForSeeds(random =>
    {
        (Grove grove, Bench bench) = (new Grove(random), new Bench());
        Table before = bench.Read(grove.FileName, grove.TextOf(grove.Base), AnyKey(grove, random));

        List<RowChange> changes =
            [.. TableDiff.Of(before, bench.Read(grove.FileName, grove.TextOf(grove.Passed), previous: before), "t").Rows()];

        List<(string Old, string New)> renamed = [.. changes.Where(change => change is { Old: not null, New: not null })
            .Select(change => (Old: change.Old![1].ToString(), New: change.New![1].ToString()))
            .Where(names => names.Old != names.New)];
        string[] old = [.. grove.Base.Select(row => row.Name).Except(renamed.Select(names => names.Old))];
        string[] now = [.. grove.Passed.Select(row => row.Name).Except(renamed.Select(names => names.New))];
        Assert.Empty(renamed.Except(grove.Lookalikes));
        Assert.Equal(old.Except(now).Order(),
            changes.Where(change => change.New is null).Select(change => change.Old![1].ToString()).Order());
        Assert.Equal(now.Except(old).Order(),
            changes.Where(change => change.Old is null).Select(change => change.New![1].ToString()).Order());
    }, cases: 100);

    [Fact]
    public void Rows_that_each_side_moved_both_stay_moved() => Property.HoldsForSeeds(random =>
    {
        // Each side moves a row in one half and edits the other half, so that no merge of lines is clean.
        List<string> rows = [.. Enumerable.Range(0, 40).Select(row => $"r{random.Next(1000, 9999)}{row},tree {row},1")];
        List<string> Moved(List<string> half)
        {
            List<string> moved = [.. half];
            string row = moved[random.Next(moved.Count)];
            moved.Remove(row);
            moved.Insert(random.Next(1, moved.Count), row);
            return moved;
        }

        (List<string> top, List<string> bottom) = (Moved(rows[..20]), Moved(rows[20..]));
        List<string> Edited(List<string> half, string cell) => half.ConvertAll(row => row[..^1] + cell);
        string Text(List<string> first, List<string> second) => $"id,name,size\n{string.Join('\n', first.Concat(second))}\n";
        var texts =
            new Three<string>(Text(rows[..20], rows[20..]), Text(top, Edited(rows[20..], "2")), Text(Edited(rows[..20], "3"), bottom));

        using MergedFile merged = new Bench().Merge("t.csv", texts, random.Pick(Bench.Keyed("id"), Bench.Keyed()));

        Assert.Empty(merged.Conflicts);
        Assert.Equal(Text(Edited(top, "3"), Edited(bottom, "2")), Bench.TextOf(merged.Version!));
    }, cases: 60);

    // Guessed, declared, or none at all. An index has no name to declare, and respelled ids are edits unless they are the key.
    private static TableOptions AnyKey(Grove grove, Random random) => random.Next(4) switch
    {
        0 when grove.Tool.KeyName != "" => Bench.Keyed(grove.Tool.KeyName),
        1 when grove.Tool.Renumbers => Bench.Keyed(),
        _ => new TableOptions(),
    };

    // The row in doubt is gone, as the tool's side says.
    private static Resolution TrueAnswer(Conflict conflict, Side passed) =>
        conflict.Kind == ConflictKind.Key ? Resolution.ByCells : passed == Side.Ours ? Resolution.Ours : Resolution.Theirs;

    private static MergedFile Merge(Grove grove, Side passed, TableOptions options, Func<Conflict, Resolution?>? answer = null)
    {
        (List<Tree> ours, List<Tree> theirs) = passed == Side.Ours ? (grove.Passed, grove.Edited) : (grove.Edited, grove.Passed);
        return new Bench().Merge(grove.FileName, new Three<List<Tree>>(grove.Base, ours, theirs).Select(grove.TextOf), options, answer);
    }
}
