using System.Globalization;
using System.Text.Json;

namespace Siri.Tests.Merging;

/// <summary>A row with a hidden identity: its name, which no side edits, and which the product is not told to go by.</summary>
internal sealed record Tree(string Id, string Name, string Plot, string Height, string Price, string Note = "")
{
    /// <summary>All but the id, by value.</summary>
    public string Content => $"{Name}|{Plot}|{Number(Height)}|{Number(Price)}|{Note}";

    public int CellsLike(Tree other) =>
        (Plot == other.Plot ? 1 : 0) + (Height == other.Height ? 1 : 0) + (Price == other.Price ? 1 : 0);

    private static string Number(string text) => double.Parse(text, CultureInfo.InvariantCulture).ToString(CultureInfo.InvariantCulture);
}

/// <summary>What a tool does to a file as it passes through, and how that file's first column is named and filled.</summary>
internal sealed record Tool(string Name, string KeyName, Func<int, string> IdOf, Func<List<Tree>, Random, IEnumerable<Tree>> Pass)
{
    public static readonly Tool[] All =
    [
        new("nothing", "id", Count, (rows, _) => rows),
        new("sorts", "id", Count, (rows, _) => rows.OrderBy(row => row.Name, StringComparer.Ordinal)),
        new("moves", "id", Count, Moved),
        new("renumbers", "id", Count, (rows, _) => Renumbered(rows, 1)),
        new("moves and renumbers", "id", Count, (rows, random) => Renumbered(Moved(rows, random), 1)),
        new("sorts and renumbers", "id", Count, (rows, _) => Renumbered(rows.OrderBy(row => row.Name, StringComparer.Ordinal), 1)),
        new("renumbers an index", "", number => $"{number}", (rows, _) => Renumbered(rows, 0)),
        new("drops zeros", "id", number =>
            $"{(number * 7) + 3:000000}", (rows, _) => rows.Select(row => row with { Id = row.Id.TrimStart('0') })),
        new("makes floats", "id", number => $"{(number * 7) + 3}", (rows, _) => rows.Select(row => row with { Id = row.Id + ".0" })),
        new("puts months first", "date", Day, (rows, _) => Dated(rows, "M/d/yyyy")),
        new("puts days first", "date", Day, (rows, _) => Dated(rows, "dd.MM.yyyy")),
    ];

    public bool Renumbers => Name.Contains("renumbers", StringComparison.Ordinal);

    private static string Count(int number) => $"{number + 1}";

    private static string Day(int number) => new DateOnly(2024, 1, 1).AddDays(number).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    private static IEnumerable<Tree> Renumbered(IEnumerable<Tree> rows, int first) =>
        rows.Select((row, place) => row with { Id = $"{first + place}" });

    private static IEnumerable<Tree> Dated(List<Tree> rows, string pattern) =>
        rows.Select(row =>
            row with { Id = DateOnly.Parse(row.Id, CultureInfo.InvariantCulture).ToString(pattern, CultureInfo.InvariantCulture) });

    private static List<Tree> Moved(List<Tree> rows, Random random)
    {
        List<Tree> moved = [.. rows];
        Tree row = random.Pick(rows);
        moved.Remove(row);
        moved.Insert(random.Next(moved.Count + 1), row);
        return moved;
    }
}

/// <summary>Three versions of a table whose right merge is known. One side goes through a tool, and no two edits collide.</summary>
internal sealed class Grove
{
    private readonly Random random;
    private readonly string[] plots;

    public Grove(Random random)
    {
        (this.random, Tool) = (random, random.Pick(Tool.All));
        plots = [.. Enumerable.Range(0, 5).Select(_ => Word())];
        IsJson = Tool.KeyName != "" && random.Next(4) == 0;
        HasNotes = random.Next(3) == 0;
        Base = [.. Enumerable.Range(0, random.Pick(12, 12, 60, 60, 60, 3000)).Select(NewTree)];
        Queue<string> names = new(Base.Select(row => row.Name).OrderBy(_ => random.Next()));
        HashSet<string> Some(int count) => [.. Enumerable.Range(0, count).Select(_ => names.Dequeue())];
        (HashSet<string> replanted, HashSet<string> felled, HashSet<string> measured, HashSet<string> sold) =
            (Some(2), Some(random.Next(3)), Some(3), Some(random.Next(3)));
        measured.Add(replanted.First());

        IEnumerable<Tree> WithToolsEdits(IEnumerable<Tree> rows) =>
            rows.Where(row => !felled.Contains(row.Name)).Select(row => replanted.Contains(row.Name) ? row with { Plot = "nursery" } : row);
        IEnumerable<Tree> WithOthersEdits(IEnumerable<Tree> rows) => rows.Where(row => !sold.Contains(row.Name))
            .Select(row => row with { Height = measured.Contains(row.Name) ? "77" : row.Height, Note = HasNotes ? $"by {row.Name}" : "" });
        List<Tree> planted = [.. Enumerable.Range(Base.Count, random.Next(3)).Select(NewTree)];
        List<Tree> appended = [.. Enumerable.Range(Base.Count + planted.Count, random.Next(2)).Select(NewTree)];
        List<Tree> passed = [.. WithToolsEdits(Base)];
        planted.ForEach(row => passed.Insert(random.Next(passed.Count + 1), row));

        Passed = [.. Tool.Pass(passed, random)];
        Lookalikes = [..
            from old in Base.Where(row => felled.Contains(row.Name))
            from now in Passed.Where(row => planted.Exists(each => each.Name == row.Name))
            where old.Id == now.Id || old.CellsLike(now) >= 2
            select (old.Name, now.Name)];
        Edited = [.. WithOthersEdits(Base), .. appended];
        Merged = [.. WithOthersEdits(WithToolsEdits(Base)), .. planted, .. appended];
    }

    public Tool Tool { get; }

    public bool IsJson { get; }

    public bool HasNotes { get; }

    public List<Tree> Base { get; }

    /// <summary>The side that went through the tool.</summary>
    public List<Tree> Passed { get; }

    /// <summary>
    /// The names of a removed and an added row that have one id, or half their cells alike. No reader of the files could tell that
    /// from an edit.
    /// </summary>
    public List<(string Old, string New)> Lookalikes { get; }

    public List<Tree> Edited { get; }

    /// <summary>In no order, and under the base's ids.</summary>
    public List<Tree> Merged { get; }

    public string FileName => IsJson ? "t.json" : "t.csv";

    public static List<Tree> RowsOf(Siri.Tables.Table table) => [.. table.RowsInFileOrder().Select(row =>
    {
        string Cell(string column) => row[table.Schema.IndexOf(column)].ToString();
        return new Tree(row[0].ToString(), Cell("label"), Cell("plot"), Cell("height"), Cell("price"), Cell("note"));
    })];

    /// <summary>A row's text, with quirks of its own that no style would give it.</summary>
    public string LineOf(Tree row, bool withNote)
    {
        bool isOdd = row.Name[0] < 'g';
        if (!IsJson)
            return $"{row.Id},{(isOdd ? $"\"{row.Name}\"" : row.Name)},{row.Plot},{row.Height},{row.Price}"
                + (withNote ? $",{row.Note}" : "");
        string note = row.Note == "" ? "" : $", \"note\": {JsonSerializer.Serialize(row.Note)}";
        string name = isOdd ? $"\\u{(int)row.Name[0]:X4}{row.Name[1..]}" : row.Name;
        return $"{{\"{Tool.KeyName}\": \"{row.Id}\", \"label\":{(isOdd ? "" : " ")}\"{name}\", \"plot\": \"{row.Plot}\", "
            + $"\"height\": {row.Height}, \"price\": {row.Price}{note}}}";
    }

    public string TextOf(List<Tree> rows)
    {
        bool withNote = HasNotes && rows == Edited;
        IEnumerable<string> lines = rows.Select(row => LineOf(row, withNote));
        return IsJson
            ? $"[\n  {string.Join(",\n  ", lines)}\n]\n"
            : $"{Tool.KeyName},label,plot,height,price{(withNote ? ",note" : "")}\n{string.Concat(lines.Select(line => line + "\n"))}";
    }

    private string Word() =>
        string.Concat(Enumerable.Range(0, 4).Select(_ => $"{"bcdfgklmnprstv"[random.Next(14)]}{"aeiou"[random.Next(5)]}"));

    private Tree NewTree(int number) =>
        new(Tool.IdOf(number), $"{Word()} {Word()}", random.Pick(plots), $"{random.Next(1, 50)}",
            $"{random.Next(1, 90)}.{random.Next(10)}0");
}
