using System.CommandLine;
using System.Text.Json;
using Dset.Parsing;
using Dset.Rendering;
using Siri.Tables;
using Siri.Tables.Reading;
using Siri.Versioning;
using Siri.Versioning.History;

namespace Dset.Commands;

internal sealed class TablesCommand : DsetCommand
{
    private readonly Option<string?> revision, format;

    public TablesCommand()
        : base("tables", "List the tracked files, with their sizes and keys.",
            "dset tables", "dset tables --rev v1.0 --format json")
    {
        revision = this.Text("--rev", "REV", "List those of a revision instead.");
        format = this.Format();
    }

    public override int Run(Session session)
    {
        Repository repository = session.Repository;
        Tree tree = session[revision] is string name ? repository.TreeOf(repository.Resolve(name)) : repository.Tracked;
        IEnumerable<(string Path, FileVersion Version)> files = tree.Entries.Select(entry => (entry.Key, repository.Load(entry.Value)));
        if (session[format] == "json")
            return session.Out.JsonList(files, (json, file) => WriteJson(json, file.Path, file.Version));
        if (tree.Entries.Count == 0)
        {
            session.Terminal.Notice("no file is tracked yet (dset add FILE)");
            return 0;
        }
        static string[] Cells(string path, FileVersion version) => version is Table table
            ? [path, $"{table.Rows.Count:N0}", $"{table.Schema.Columns.Count:N0}",
                table.Schema.HasKey ? Wording.Key(table)["key ".Length..] : "none",
                KindOf(table), Wording.Size(table.Length), ReadingNotices.Form(table.Frame)]
            : [path, "", "", "", "", Wording.Size(version.Length), "plain file"];
        Grid.Write(session.Out, ["table", "rows", "columns", "key", "index", "size", "form"],
            files.Select(file => Cells(file.Path, file.Version)));
        return 0;
    }

    /// <summary>Writes the members of one entry of the list.</summary>
    public static void WriteJson(Utf8JsonWriter json, string path, FileVersion version)
    {
        json.WriteString("table", path);
        json.WriteBoolean("plain", version is PlainFile);
        json.WriteNumber("bytes", version.Length);
        if (version is not Table table)
            return;
        json.WriteNumber("rows", table.Rows.Count);
        json.WriteStrings("columns", table.Schema.Columns);
        json.WriteStrings("key", table.Schema.KeyNames);
        json.WriteBoolean("keyDeclared", table.Options.Key is not null);
        json.WriteString("index", KindOf(table));
        json.WriteString("encoding", table.Frame.Encoding.Name);
        json.WriteString("form", ReadingNotices.Form(table.Frame));
    }

    private static string KindOf(Table table) => table.IndexOptions.Kind.ToString().ToLowerInvariant();
}
