using Siri.Store;
using Siri.Tables.Merging;
using Siri.Tables.Text;

namespace Siri.Versioning.Merging;

/// <summary>Says why an answer cannot be combined with what was done to a file by hand.</summary>
internal static class HandEditRefusal
{
    /// <summary>A null clash means that the file is no longer there.</summary>
    public static SiriException Of(Repository repository, AnsweredFile file, Conflict? clash)
    {
        string name = repository.Paths.ToUser(file.Place);
        if (clash is not null)
            return SiriException.Refused($"{name}{Where(clash)}: the answer would overwrite an edit made by hand", Hint(repository, file));
        return SiriException.Refused($"{name} has been removed since the merge began, so the answer has nowhere to go",
            $"leave it out ({Edited(repository, file)}), or record where it went (dset mv {Shell.Quote(name)} NAME),\n"
            + $"or bring it back ({(repository.Tracked[file.Place] is null ? "dset undo" : $"dset restore {Shell.Quote(name)}")})");
    }

    public static SiriException ForDoubling(Repository repository, AnsweredFile file) => SiriException.Refused(
        $"{repository.Paths.ToUser(file.Place)}: the answer could double a row that was changed or added by hand", Hint(repository, file));

    private static string Where(Conflict clash)
    {
        string place = clash.Key.Count == 0 ? "" : $", {(clash.Kind == ConflictKind.Text ? "line" : "row")} {string.Join(',', clash.Key)}";
        return clash.Column is null ? place : $"{place}, column {clash.Column}";
    }

    private static string Hint(Repository repository, AnsweredFile file) =>
        $"nothing was changed; finish that place by hand and keep it ({Edited(repository, file)}, with a key for one conflict),\n"
        + "or take the edit back and answer again";

    private static string Edited(Repository repository, AnsweredFile file) =>
        $"dset resolve {Shell.Quote(repository.Paths.ToUser(file.Identity.Path))} --edited";
}
