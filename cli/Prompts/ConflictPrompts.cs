using Dset.Rendering;
using Dset.Terminals;
using Siri.Tables.Merging;

namespace Dset.Prompts;

/// <summary>Asks a person about conflicts, one line of input for each.</summary>
/// <param name="terminal">Where to ask.</param>
/// <param name="context">Knows more about each conflict; null for a merge of loose files.</param>
/// <param name="objection">Says why an answer cannot be used, or null if it can.</param>
internal sealed class ConflictPrompts(Terminal terminal, ConflictContext? context, Func<Conflict, Resolution, string?> objection)
{
    // Stands for the wish to be asked about each cell of two added rows. It is never given as an answer.
    private static readonly Resolution CellByCell = Resolution.Value("");

    private readonly Output screen = terminal.Error;
    private readonly List<(Func<Conflict, bool> Covers, Resolution Answer)> standing = [];

    /// <summary>The answers so far. They are worth keeping even if the person stops early.</summary>
    public List<(Conflict Conflict, Resolution? Resolution)> Answers { get; } = [];

    /// <summary>Whether the person asked to stop, or the input ended.</summary>
    public bool HasQuit { get; private set; }

    /// <summary>Returns whether every conflict was answered, or one whose answer makes the rest moot.</summary>
    public bool AskAbout(IReadOnlyList<Conflict> conflicts)
    {
        bool hasSkipped = false;
        var rematched = new HashSet<string>();
        foreach ((int number, Conflict conflict) in conflicts.Index().Where(each => !rematched.Contains(each.Item.Table)))
        {
            hasSkipped |= !Settle(conflict, $"Conflict {number + 1:N0} of {conflicts.Count:N0}", isLast: number == conflicts.Count - 1);

            // The table's other conflicts are those of rows as they were matched before.
            if (conflict.Kind == ConflictKind.Key
                && Answers.Exists(each => each.Conflict == conflict && each.Resolution!.AsGuide() is not null))
                rematched.Add(conflict.Table);
        }
        return !hasSkipped;
    }

    private bool Settle(Conflict conflict, string title, bool isLast)
    {
        Resolution? answer = standing.Find(each => each.Covers(conflict)).Answer;
        if (answer is null && !HasQuit)
        {
            Show(conflict, title);
            answer = Ask(conflict, isLast);
        }
        if (answer == CellByCell)
            return SettleEach(conflict.Cells);
        if (answer is not null)
            Answers.Add((conflict, answer));
        return answer is not null;
    }

    // Skipping one cell does not skip the rest.
    private bool SettleEach(IReadOnlyList<Conflict> cells)
    {
        bool areAllSettled = true;
        foreach ((int place, Conflict cell) in cells.Index())
            areAllSettled &= Settle(cell, $"Cell {place + 1} of {cells.Count}", isLast: false);
        return areAllSettled;
    }

    private void Show(Conflict conflict, string title)
    {
        (Siri.Tables.Table Table, Siri.Tables.Rows.Row Row)? found = context?.RowOf(conflict);
        string keyName = conflict.Kind == ConflictKind.Text ? "line" : found is null ? "row"
            : found.Value.Table.Schema.HasKey ? string.Join(", ", found.Value.Table.Schema.KeyNames) : "row";
        string place = (conflict.Key.Count == 0 ? "" : $", {keyName} {string.Join(", ", conflict.Key)}")
            + (conflict.Column is null ? "" : $", column {conflict.Column}");
        screen.Line().Write($"{title}: ", Style.Heading).Line(Visible.Escape(conflict.Table + place));
        screen.Line($"{char.ToUpperInvariant(conflict.Description[0])}{conflict.Description[1..]}.");
        if (found is var (table, row))
        {
            IEnumerable<string> cells = row.Cells.Index().Where(cell => !cell.Item.IsBlank)
                .Select(cell => $"{Visible.Escape(table.Schema.Columns[cell.Index])}={Wording.Value(cell.Item, isJson: false)}");
            screen.Line(Visible.Fit($"  row     {string.Join("  ", cells)}", Math.Min(screen.Width, 400)), Style.Faint);
        }
        Three<string> sides = ConflictText.Sides(conflict).Select(side => Visible.Fit(side, 2000));
        int width = Math.Min(40, Math.Max(Visible.Width(sides.Ours), Visible.Width(sides.Theirs)));
        screen.Line($"  base    {sides.Base}");
        foreach ((string label, string value, bool ours) in (ReadOnlySpan<(string, string, bool)>)[("ours  ", sides.Ours, true),
            ("theirs", sides.Theirs, false)])
        {
            screen.Write($"  {label}  ").Write(context is null ? value : Visible.Pad(value, width), ours ? Style.Added : Style.Name);
            screen.Line(context is null ? "" : Visible.Fit($"   {Visible.Escape(context.Author(conflict, ours))}",
                Math.Max(40, screen.Width - 10 - width)), Style.Faint);
        }
    }

    private static bool IsOverTwoRows(Conflict conflict) => conflict is { Kind: ConflictKind.AddAdd, Column: null };

    private Resolution? Ask(Conflict conflict, bool isLast)
    {
        string answers = conflict.Kind == ConflictKind.Key ? "go by the [c]ells  go by the [k]ey"
            : IsOverTwoRows(conflict) ? "[o]urs  [t]heirs  [b]ase  [k]eep both  [c]ell by cell"
            : conflict.TakesValue ? "[o]urs  [t]heirs  [b]ase  [e]dit"
            : "[o]urs  [t]heirs  [b]ase";
        string choices = $"{answers}  [s]kip  [q]uit{(isLast ? "" : "  [O]/[T] all that remain")}  [?]";
        while (true)
        {
            string? typed = terminal.Ask($"{choices} > ")?.Trim();
            Resolution? answer = null;
            switch (typed)
            {
                case "o" or "ours" or "t" or "theirs" or "b" or "base":
                    return Side(typed[0]);
                case "O" or "T":
                    return Stand(_ => true, typed[0]);
                case "oc" or "tc" when conflict.Column is not null:
                    return Stand(other => (other.Table, other.Column) == (conflict.Table, conflict.Column), typed[0]);
                case "s" or "skip" or "q" or "quit" or null:
                    HasQuit = typed?[0] != 's';
                    return null;
                case "e" or "edit" when conflict.TakesValue:
                    answer = terminal.Ask("new value > ") is string value ? Resolution.Value(value) : null;
                    break;
                case "c" or "cells" or "k" or "key" when conflict.Kind == ConflictKind.Key:
                    return typed[0] == 'c' ? Resolution.ByCells : Resolution.ByKey;
                case "c" or "cell" or "cells" when IsOverTwoRows(conflict):
                    return CellByCell;
                case "k" or "keep" when IsOverTwoRows(conflict):
                    answer = Resolution.KeepBoth(conflict.NeedsNewKey ? [.. conflict.Key.Select(AskForNewKey)] : []);
                    break;
                default:
                    Explain(conflict);
                    break;
            }
            string? problem = answer is null
                ? null
                : objection(conflict, answer) ?? (IsKeyGivenAlready(conflict, answer) ? "another row has just been given that key" : null);
            if (problem is not null)
                screen.Line(problem, Style.Removed);
            else if (answer is not null)
                return answer;
        }
    }

    private string AskForNewKey(string old) =>
        terminal.Ask($"new key for their row (was {Visible.Escape(old)}) > ")?.Trim() is { Length: > 0 } part ? part : old;

    private static Resolution Side(char letter) =>
        char.ToLowerInvariant(letter) switch { 'o' => Resolution.Ours, 't' => Resolution.Theirs, _ => Resolution.Base };

    private bool IsKeyGivenAlready(Conflict conflict, Resolution answer) => answer.Choice == Choice.KeepBoth && conflict.NeedsNewKey
        && Answers.Exists(each => each.Conflict.Table == conflict.Table && each.Resolution!.Choice == Choice.KeepBoth
            && each.Resolution.Texts.SequenceEqual(answer.Texts));

    private Resolution Stand(Func<Conflict, bool> covers, char letter)
    {
        standing.Add((covers, Side(letter)));
        return Side(letter);
    }

    private void Explain(Conflict conflict)
    {
        bool isOverKey = conflict.Kind == ConflictKind.Key;
        (string Keys, string Meaning, bool Applies)[] choices =
        [
            ("c", "a row is the one with the same other cells, whatever its key now is", isOverKey),
            ("k", "a row is the one with the same key, whatever its other cells now are", isOverKey),
            ("o, t", "keep our side (this branch), or take theirs (the one being merged in)", !isOverKey),
            ("b", "go back to what it was before either side changed it", !isOverKey),
            ("e", "type something else", conflict.TakesValue && !isOverKey),
            ("k", conflict.NeedsNewKey ? "keep both rows, giving theirs a new key" : "keep both rows", IsOverTwoRows(conflict)),
            ("c", "make one row of them, choosing for each cell that differs", IsOverTwoRows(conflict)),
            ("oc, tc", $"ours, or theirs, for this and all that remain in column {conflict.Column}", conflict.Column is not null),
            ("O, T", "ours, or theirs, for this and all that remain", true),
            ("s", "leave this one for later", true),
            ("q", context is null
                ? "stop; our side stands wherever there is no answer"
                : "stop for now; your answers are kept, and dset resolve goes on from here", true),
        ];
        Grid.Write(screen, null, choices.Where(choice => choice.Applies).Select(choice => new[] { choice.Keys, choice.Meaning }), "  ");
    }
}
