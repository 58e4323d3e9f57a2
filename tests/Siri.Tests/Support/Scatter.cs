namespace Siri.Tests.Support;

/// <summary>Edits spread over a large <see cref="Sheet"/>, each well apart from the others.</summary>
internal static class Scatter
{
    /// <summary>Changes a cell of one row in every <paramref name="spacing"/>, or deletes the row, or puts a new one before it.</summary>
    public static (int Added, int Removed, int Modified) Edit(Sheet sheet, Random random, int spacing)
    {
        (int added, int removed, int modified) = (0, 0, 0);
        for (int start = sheet.Rows.Count - spacing; start >= 0; start -= spacing)
        {
            int at = start + random.Next(spacing - 3);
            switch (random.Next(4))
            {
                case 0:
                    sheet.Rows.Insert(at, sheet.Columns.ToDictionary(column => column, column => $"{column}{random.NextInt64()}"));
                    added++;
                    break;
                case 1:
                    sheet.Rows.RemoveAt(at);
                    removed++;
                    break;
                default:
                    sheet.Rows[at] = new(sheet.Rows[at]) { ["ca"] = $"edit {random.Next()}" };
                    modified++;
                    break;
            }
        }
        return (added, removed, modified);
    }

    public static void Move(Sheet sheet, int from, int to, int count = 1)
    {
        List<Dictionary<string, string>> block = sheet.Rows.GetRange(from, count);
        sheet.Rows.RemoveRange(from, count);
        sheet.Rows.InsertRange(to, block);
    }

    /// <summary>A sheet with no blank cells, so that an edited row is always most like its old self.</summary>
    public static Sheet Filled(Random random, int rowCount)
    {
        var sheet = new Sheet(["id", "ca", "cb", "cc"], []);
        foreach (int number in Enumerable.Range(1, rowCount))
        {
            sheet.Rows.Add(sheet.Columns.ToDictionary(column => column,
                column => column == "id" ? $"{number * 7919L % 1_000_003}" : $"{Sheet.AnyCell(random)} {random.NextInt64()}"));
        }
        return sheet;
    }
}
