using System.CommandLine;
using Dset.Parsing;
using Siri.Interop.Formats;
using Siri.Store;
using Siri.Store.Files;
using Siri.Tables;
using Siri.Tables.Json;
using Siri.Tables.Reading;
using Siri.Tables.Text;
using Siri.Tables.Writing;
using Siri.Versioning;
using Siri.Versioning.History;
using Siri.Versioning.Operations;
using Siri.Versioning.Working;

namespace Dset.Commands;

internal sealed class ImportCommand : DsetCommand
{
    private readonly Argument<string> source, path;
    private readonly Option<string?> mode, from;
    private readonly Option<bool> force;
    private readonly PartFlags part;
    private readonly ReadingFlags reading;
    private readonly IndexFlags index;

    public ImportCommand()
        : base("import", "Copy or convert data into a tracked table. The extensions of SOURCE and PATH say what the formats are.",
            "dset import ~/Downloads/orders.csv.gz", "dset import report.xlsx orders.csv --sheet March",
            "dset import new-orders.parquet orders.csv --mode upsert", "cat orders.csv | dset import - orders.csv")
    {
        source = this.Word("SOURCE", "A file, which may be compressed with gzip or zstd, or - for standard input.");
        path = this.OptionalWord("PATH", "The file to make or change; named after SOURCE if left out.");
        mode = this.Choice("--mode", "Replace the file (the default), update and add rows by key, or add rows at the end.", "replace",
            "upsert", "append");
        from = this.Choice("--from", "The format of SOURCE, where its name does not say.", "csv", "tsv", "json", "jsonl", "sqlite",
            "parquet", "xlsx");
        part = new PartFlags(this, "The sheet to take from an Excel workbook.", "The table or view to take from a SQLite database.");
        force = this.Flag("--force", "Replace a file that has uncommitted edits, or is not tracked.", "-f");
        reading = new ReadingFlags(this);
        index = new IndexFlags(this);
    }

    public override int Run(Session session)
    {
        Repository repository = session.Repository;
        TableOptions options = reading.From(session) with { Index = index.From(session) };
        if (session[source] == "-" && session.Optional(path) is null)
            throw session.Usage("standard input has no name, so dset import needs PATH");
        FileStamp? stamp = session[source] == "-" ? null : FileStamp.Of(session.FullPath(session[source]), followLinks: true);
        ImportSource data = Open(session, stamp);
        using IReadableFile bytes = data.Bytes;

        BinaryFormat? binary = options.Raw == true ? null : BinaryFormatOf(session, data);
        string? partName = part.From(session, binary);
        using BinarySource? opened = binary is null ? null : BinarySource.Open(binary.Value, data, partName, options, session.LooseBench());
        string usualName = opened is null ? data.Name
            : partName is null ? $"{Path.GetFileNameWithoutExtension(data.Name)}.csv"
            : $"{string.Join('_', opened.Part!.Split('/', '\\', ':'))}.csv";
        string target =
            session.Optional(path) is string typed ? TargetOf(repository, typed, usualName) : repository.Paths.FromUser(usualName);
        if (BinaryFormats.ByName(target) is BinaryFormat wanted && options.Raw != true)
        {
            string asCsv = Shell.Quote(Path.ChangeExtension(Path.GetFileName(target), ".csv"));
            throw SiriException.BadInput(
                $"tables are tracked as CSV or JSON, and {repository.Paths.ToUser(target)} would be {wanted.Described()}",
                $"import it as {asCsv}, or keep its bytes as they are with --raw");
        }

        string? format = opened is not null ? null : session[from] ?? (FileReader.IsNamedAsTable(data.Name) ? null : Sniff(bytes, target));
        FileVersion version =
            repository.Import(data with { Name = format is null ? data.Name : $"{data.Name} as .{format}", Rows = opened?.Rows },
            target, Enum.Parse<ImportMode>(session[mode] ?? "replace", ignoreCase: true), options,
            session[force] ? Edits.Overwrite : Edits.Refuse);
        AddCommand.Report(session, target, version);
        return 0;
    }

    // SQLite is left to read its own file, since only it can do so safely while another program writes. Anything else is copied first.
    private ImportSource Open(Session session, FileStamp? stamp)
    {
        string typed = session[source], name = typed == "-" ? "standard input" : Path.GetFileName(typed);
        using Stream stream = typed == "-" ? session.Terminal.Input : LooseFiles.OpenStream(session, typed);
        if (stamp is not { Type: FileType.Regular })
            return ImportSource.From(name, stream, session.Repository.Bench.Scratch);

        string file = session.FullPath(typed);
        if (session.Host.Files.TryOpen(file) is IReadableFile direct)
        {
            if (BinaryFormats.ByContent(direct) == BinaryFormat.Sqlite)
                return new ImportSource(name, direct) { Path = File.ResolveLinkTarget(file, returnFinalTarget: true)?.FullName ?? file };
            direct.Dispose();
        }
        ImportSource copy = ImportSource.From(name, stream, session.Repository.Bench.Scratch);
        if (FileStamp.Of(file, followLinks: true) == stamp)
            return copy;
        copy.Bytes.Dispose();
        throw new SiriException(ErrorKind.Failure, $"{typed} changed while it was being read",
            "wait until it has been saved, then run the command again");
    }

    // Many other kinds of file are zip or OLE files too, so one is taken for a workbook only if its name does not say otherwise.
    private BinaryFormat? BinaryFormatOf(Session session, ImportSource data) =>
        session[from] is string given ? BinaryFormats.ByName($".{given}")
            : BinaryFormats.ByName(data.Name) ?? (BinaryFormats.ByContent(data.Bytes) is BinaryFormat found
                && (found != BinaryFormat.Xlsx || !Path.HasExtension(data.Name) || FileReader.IsNamedAsTable(data.Name)) ? found : null);

    private static string TargetOf(Repository repository, string typed, string usualName)
    {
        string path = repository.Paths.FromUser(typed);
        if (typed.EndsWith('/') || Directory.Exists(repository.Paths.OnDisk(path)))
            return repository.Paths.FromUser(Path.Combine(typed, usualName));
        return Path.HasExtension(path) ? path
            : repository.TryFindPath(repository.Tracked.Paths, typed)
                ?? path + (usualName == "standard input" ? ".csv" : Path.GetExtension(usualName));
    }

    // Data with no telling name is taken to be in the format of the file it goes to, unless it plainly is not.
    private static string? Sniff(IReadableFile bytes, string target)
    {
        byte[] start = bytes.Read(0, (int)Math.Min(1 << 20, bytes.Length));
        byte[] signs = [.. start.Where(value => value is > (byte)' ' and < 0x80).Take(2)];
        return (RowExport.FormatOf(target), signs) switch
        {
            (null, _) => null,
            (ExportFormat.Jsonl, [] or [(byte)'{', ..]) => "jsonl",
            (_, [(byte)'{', (byte)'"' or (byte)'}']) => IsJsonLines(start) ? "jsonl" : "json",
            (_, [(byte)'[', (byte)'{' or (byte)']']) or (ExportFormat.Json, [(byte)'{' or (byte)'[', ..]) => "json",
            (ExportFormat.Tsv, _) => "tsv",
            _ => "csv",
        };
    }

    // One line by itself is an envelope if it has an array in it, and else a row.
    private static bool IsJsonLines(ReadOnlySpan<byte> start)
    {
        ReadOnlySpan<byte> text = start.Trim(" \t\r\n"u8);
        return text.IndexOf((byte)'\n') is > 0 and int end ? JsonCells.TryParse(text[..end]) is not null : !text.Contains((byte)'[');
    }
}
