namespace Siri.Tables.Rows;

/// <summary>Finds what a person meant by a name: of a column, a table, a branch or a command.</summary>
internal static class Names
{
    private const int MostListed = 30;

    /// <summary>The exact name, or else the only one that differs from it just in letter case or stray spaces.</summary>
    public static string? Match(IEnumerable<string> names, string wanted)
    {
        string[] alike = [.. names.Where(name => Loose(name) == Loose(wanted))];
        return alike.Contains(wanted) ? wanted : alike.Length == 1 ? alike[0] : null;
    }

    /// <summary>The name that <paramref name="wanted"/> is most likely a slip for, if any is close.</summary>
    public static string? Closest(IEnumerable<string> names, string wanted) => names
        .Where(name => Math.Abs(name.Length - wanted.Length) <= 3 && name.Length < 200)
        .Select(name => (Name: name, Distance: Distance(Loose(name), Loose(wanted))))
        .Where(each => each.Distance <= Math.Clamp(wanted.Length / 3, 1, 3))
        .OrderBy(each => each.Distance).Select(each => each.Name).FirstOrDefault();

    /// <summary>A hint that offers the closest name, and lists the names there are.</summary>
    public static string Suggest(IReadOnlyCollection<string> names, string wanted, string plural)
    {
        string more = names.Count > MostListed ? $", and {names.Count - MostListed:N0} more" : "";
        string listed =
            names.Count == 0 ? $"there are no {plural}" : $"the {plural} are: {string.Join(", ", names.Take(MostListed))}{more}";
        return Closest(names, wanted) is string close ? $"did you mean {close}?\n{listed}" : listed;
    }

    /// <summary>The name without what people do not see or mean: case, and outer, doubled or invisible spaces.</summary>
    public static string Loose(string name) =>
        string.Join(' ', name.Replace("\uFEFF", "").Replace("\u200B", "").Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
            .ToUpperInvariant();

    // Edits between two names, where swapping neighbours counts as one.
    private static int Distance(string first, string second)
    {
        int[,] cost = new int[first.Length + 1, second.Length + 1];
        for (int i = 0; i <= first.Length; i++)
        {
            for (int j = 0; j <= second.Length; j++)
            {
                cost[i, j] = i == 0 || j == 0 ? i + j
                    : Math.Min(Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1, cost[i - 1, j - 1] + (first[i - 1] == second[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && first[i - 1] == second[j - 2] && first[i - 2] == second[j - 1])
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
            }
        }
        return cost[first.Length, second.Length];
    }
}
