using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using Siri.Tables;
using Siri.Tables.Diffing;
using Siri.Tables.Merging;

namespace Siri.Tests.Merging;

public class MergeProperties
{
    [Fact]
    public void Merging_with_an_unchanged_side_gives_the_other_side_s_exact_bytes() => Property.HoldsForSeeds(random =>
    {
        (Bench bench, Sheet common) = (new Bench(), Sheet.Any(random, random.Pick(0, 3, 20)));
        string edited = Scramble(common, random).ToString();
        TableOptions options = random.Pick(Bench.Keyed("id"), Bench.Keyed());
        Table first = bench.Read("t.csv", common.ToString(), options), second = bench.Read("t.csv", edited, previous: first);

        // Straight to the table merge, past the shortcut that takes a side whole.
        foreach (Three<Table> versions in new Three<Table>[] { new(first, first, second), new(first, second, first) })
        {
            using MergedFile merged = new TableMerge("t.csv", versions, options, version => version.ToScratch()).Run(_ => null);
            Assert.Empty(merged.Conflicts);
            Assert.Equal(Sheet.Content(second), Sheet.Content((Table)merged.Version!));
            Assert.Equal(edited,
                Bench.TextOf(new FileMerge("t.csv", _ => null).Run(versions.Select(FileVersion? (table) => table)).Version!));
        }
    }, cases: 150);

    [Fact]
    public void Swapping_the_sides_gives_the_same_cells_and_conflicts() => Property.HoldsForSeeds(random =>
    {
        (Bench bench, Sheet common) = (new Bench(), Sheet.Any(random, random.Pick(3, 12)));
        (string ours, string theirs) = (Scramble(common, random).ToString(), Scramble(common, random).ToString());
        TableOptions options = random.Pick(Bench.Keyed("id"), Bench.Keyed("id"), Bench.Keyed());
        List<Conflict> asked = [], askedSwapped = [];
        Resolution Noting(List<Conflict> list, Conflict conflict, Resolution answer)
        {
            list.RemoveAll(each => each.Identity == conflict.Identity);
            list.Add(conflict);
            return answer;
        }

        using MergedFile merged =
            bench.Merge("t.csv", new(common.ToString(), ours, theirs), options, conflict => Noting(asked, conflict, Resolution.Ours));
        using MergedFile swapped = bench.Merge("t.csv", new(common.ToString(), theirs, ours), options,
            conflict => Noting(askedSwapped, conflict, Resolution.Theirs));

        Assert.Equal(Sheet.Content((Table)merged.Version!), Sheet.Content((Table)swapped.Version!));

        // Two added rows are shown in the merged order of columns, which has ours first.
        static string? Shown(Conflict conflict, string? side) => conflict is not { Kind: ConflictKind.AddAdd, Column: null } ? side
            : string.Join(' ', JsonNode.Parse(side!)!.AsObject().Select(member => $"{member.Key}={member.Value}").Order());
        Assert.Equal(asked.Select(each => $"{each.Kind} {Shown(each, each.Ours)} {Shown(each, each.Theirs)}").Order(),
            askedSwapped.Select(each => $"{each.Kind} {Shown(each, each.Theirs)} {Shown(each, each.Ours)}").Order());
    }, cases: 400);

    [Fact]
    public void Disjoint_edits_merge_cleanly_to_what_a_simple_model_gives() => Property.HoldsForSeeds(random =>
    {
        Sheet common = Sheet.Any(random, random.Next(12) == 0 ? 4000 : 24), model = common.Copy();
        Sheet[] sides = [common.Copy(), common.Copy()];
        foreach ((int number, Dictionary<string, string> row) in common.Rows.Index()
            .Where(_ => random.Next(common.Rows.Count) < 8).Reverse())
        {
            Sheet side = random.Pick(sides);
            foreach (Sheet sheet in new[] { side, model }.Where(_ => row["id"][^2] == '1'))
                sheet.Rows.RemoveAll(each => each["id"] == row["id"]);
            foreach (string column in common.Columns.Skip(2).Where(_ => row["id"][^2] != '1' && random.Next(2) == 0))
                Find(random.Pick(sides), row)[column] = Find(model, row)[column] = $"new {number} {column}";
        }
        foreach ((int number, Sheet side) in sides.Index())
        {
            for (int added = random.Next(4); added > 0; added--)
            {
                model.Rows.Add(common.NewRow(random, $"{random.Next(40)}{(number * 4) + added}"));
                side.Rows.Insert(random.Next(side.Rows.Count + 1), model.Rows[^1].ToDictionary());
            }
        }
        foreach ((int number, Sheet side) in sides.Index().Where(_ => random.Next(3) == 0))
        {
            side.Columns.Insert(random.Next(side.Columns.Count + 1), $"extra{number}");
            model.Columns.Add($"extra{number}");
            HashSet<string> ids = [.. side.Rows.Select(row => row["id"])];
            foreach (Dictionary<string, string> row in side.Rows.Concat(model.Rows).Where(row => ids.Contains(row["id"])))
                row[$"extra{number}"] = $"x{number}{row["id"]}";
        }
        Sheet reshaper = random.Pick(sides), sorter = random.Pick(sides), resaver = random.Pick(sides);
        Array.ForEach<Sheet>(random.Next(3) == 0 ? [reshaper, model] : [], sheet => sheet.Columns.Remove("ca"));
        Array.ForEach<Sheet>(random.Next(3) == 0 ? [reshaper, model] : [], sheet => Rename(sheet, "cb", "renamed"));
        if (random.Next(3) == 0)
            random.Shuffle(CollectionsMarshal.AsSpan(reshaper.Columns));
        if (random.Next(3) == 0)
            random.Shuffle(CollectionsMarshal.AsSpan(sorter.Rows));
        resaver.Dialect = random.Next(2) == 0 ? Dialect.Any(random) : common.Dialect;

        using MergedFile merged =
            new Bench().Merge("t.csv", new(common.ToString(), sides[0].ToString(), sides[1].ToString()), Bench.Keyed("id"));

        // A renamed column that kept less than two thirds of its cells may be another column, and that is all there is to ask.
        List<string> renamed = [.. reshaper.Rows.Select(row => row.GetValueOrDefault("renamed", ""))];
        int kept = common.Rows.Select(row => row["id"]).Intersect(reshaper.Rows.Select(row => row["id"])).Count();
        bool isInDoubt = renamed.Count(cell => cell.StartsWith("new ", StringComparison.Ordinal)) * 3 > kept;
        if (isInDoubt && merged.Conflicts is [{ Kind: ConflictKind.Column }])
            return;
        var table = (Table)merged.Version!;
        Assert.Empty(merged.Conflicts.Select(conflict => conflict.Description));
        Assert.Equal(model.Content(), Sheet.Content(table));
        Assert.Equal(new Bench().Read("t.csv", Bench.TextOf(table), Bench.Keyed("id")).Digest, table.Digest);
        List<string> order = [.. table.RowsInFileOrder().Select(row => table.Schema.KeyOf(row)[0])];
        List<string> sorted = sorter.Rows.ConvertAll(row => row["id"]);
        Assert.Equal(sorted.Intersect(order), order.Intersect(sorted));
        Assert.Equal(Bench.TextOf(table),
            new Sheet([.. table.Schema.Columns],
                order.ConvertAll(model.Rows.ToDictionary(row => row["id"]).GetValueOrDefault)!)
            { Dialect = resaver.Dialect }.ToString());
    }, cases: 150);

    [Fact]
    public void No_cell_that_a_side_wrote_vanishes_without_a_conflict() => Property.HoldsForSeeds(random =>
    {
        Sheet common = Sheet.Any(random, random.Pick(3, 12)), ours = Scramble(common, random), theirs = Scramble(common, random);
        (Bench bench, TableOptions options) = (new Bench(), random.Pick(Bench.Keyed("id"), Bench.Keyed()));
        using MergedFile merged = bench.Merge("t.csv", new(common.ToString(), ours.ToString(), theirs.ToString()), options);

        var table = (Table)merged.Version!;
        ILookup<string, string> rowsWith = table.RowsInFileOrder()
            .SelectMany(row => row.Cells, (row, cell) => (Cell: cell.ToString(), Id: row[table.Schema.IndexOf("id")].ToString()))
            .ToLookup(each => each.Cell, each => each.Id);
        string disputed = string.Concat(merged.Conflicts.Select(conflict => conflict.Ours + conflict.Theirs));
        bool isColumnDisputed = merged.Conflicts.Any(conflict => conflict.Kind == ConflictKind.Column);
        foreach (Sheet side in new[] { ours, theirs })
        {
            foreach ((string id, string cell) in side.Rows.SelectMany(row =>
                side.Columns, (row, column) => (row["id"], row.GetValueOrDefault(column, ""))))
            {
                if (!cell.StartsWith("edit", StringComparison.Ordinal))
                    continue;
                Assert.Equal(rowsWith.Contains(cell) ? [id] : [], rowsWith[cell]);
                Assert.True(rowsWith.Contains(cell) || disputed.Contains(cell, StringComparison.Ordinal) || isColumnDisputed, cell);
            }
        }
    }, cases: 400);

    [Fact]
    public void A_long_keyless_table_full_of_repeats_merges_by_position() => Property.HoldsForSeeds(random =>
    {
        int kinds = random.Pick(40, 1_000_000);
        List<string> rows =
            [.. Enumerable.Range(0, 6000).Select(_ => random.Next(kinds)).Select(kind => $"kind {kind},size {kind},colour {kind},old")];
        string Text(params int[] sides) =>
            "a,b,c,d\n" + string.Concat(
                rows.SelectMany<string, string>((row, at) => !sides.Contains(at / 500 % 2) ? [row] : (at % 500) switch
                {
                    100 => [],
                    200 => [row.Replace("old", "new")],
                    300 => [$"p{at},q,r,s", row],
                    _ => [row],
                }).Select(row => row + "\n"));

        using MergedFile merged = new Bench().Merge("t.csv", new(Text(), Text(0), Text(1)), Bench.Keyed());

        Assert.Empty(merged.Conflicts);
        Assert.True(Text(0, 1) == Bench.TextOf(merged.Version!));
    }, cases: 4);

    [Fact]
    public void Sequences_are_aligned_in_order_however_little_they_vary() => Property.HoldsForSeeds(random =>
    {
        long[] before = [.. Enumerable.Range(0, random.Pick(0, 10, 20_000)).Select(_ => (long)random.Next(random.Pick(1, 3, 1_000_000)))];
        long[] after = [.. before.SelectMany(item => random.Next(200) switch { 0 => [], 1 => [item, -1], _ => new[] { item } })];

        (int Old, int Now)[] matches =
            [.. SequenceAligner.Align(before, after).Select((old, now) => (old, now)).Where(match => match.old >= 0)];

        Assert.All(matches, match => Assert.Equal(before[match.Old], after[match.Now]));
        Assert.Equal(matches.Select(match => match.Old).Order().Distinct(), matches.Select(match => match.Old));
        Assert.InRange(matches.Length, after.Count(item => item >= 0) * 0.97, after.Length);
    }, cases: 12);

    private static Dictionary<string, string> Find(Sheet sheet, Dictionary<string, string> row) =>
        sheet.Rows.Find(each => each["id"] == row["id"])!;

    private static void Rename(Sheet sheet, string from, string to)
    {
        sheet.Columns[sheet.Columns.IndexOf(from)] = to;
        sheet.Rows.ForEach(row => row[to] = row.GetValueOrDefault(from, ""));
    }

    // Edits of every sort, with no regard for what another side may do. Each edited cell gets a value that no other has.
    private static Sheet Scramble(Sheet common, Random random)
    {
        Sheet sheet = common.Copy();
        foreach (Dictionary<string, string> row in sheet.Rows.Where(_ => random.Next(4) == 0))
            row[random.Pick(common.Columns[1..])] = $"edit{random.NextInt64()}.";
        for (int edits = random.Next(5); edits > 0; edits--)
        {
            string column = random.Pick([.. sheet.Columns.Where(name => name != "id")]), id = $"{random.Next(1, 4)}";
            string fresh = random.Pick("p", "q");
            switch (random.Next(8))
            {
                case 0 when sheet.Rows.Count > 0:
                    sheet.Rows.RemoveAt(random.Next(sheet.Rows.Count));
                    break;
                case 1 when !sheet.Rows.Exists(row => row["id"] == id):
                    sheet.Rows.Insert(random.Next(sheet.Rows.Count + 1), sheet.NewRow(random, id));
                    break;
                case 2 when !sheet.Columns.Contains(fresh):
                    sheet.Columns.Insert(random.Next(sheet.Columns.Count + 1), fresh);
                    sheet.Rows.ForEach(row => row[fresh] = Sheet.AnyCell(random));
                    break;
                case 3 when sheet.Columns.Count > 3:
                    sheet.Columns.Remove(column);
                    break;
                case 4 when !sheet.Columns.Contains(fresh):
                    Rename(sheet, column, fresh);
                    break;
                case 5:
                    random.Shuffle(CollectionsMarshal.AsSpan(sheet.Columns));
                    break;
                case 6:
                    random.Shuffle(CollectionsMarshal.AsSpan(sheet.Rows));
                    break;
                default:
                    sheet.Dialect = Dialect.Any(random);
                    break;
            }
        }
        return sheet;
    }
}
