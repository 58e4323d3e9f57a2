using System.Text.Encodings.Web;
using System.Text.Json;
using Dset.Terminals;
using Siri.Store.Objects;
using Siri.Tables.Json;
using Siri.Tables.Rows;
using Siri.Versioning;

namespace Dset.Rendering;

/// <summary>Writes <c>--format json</c> as it is made, so that a long list needs no memory.</summary>
internal static class JsonOutput
{
    private static readonly JsonWriterOptions Options =
        new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping, SkipValidation = true };

    public static void Json(this Output output, Action<Utf8JsonWriter> write)
    {
        var sink = new Sink(output);
        using (var json = new Utf8JsonWriter(sink, Options with { Indented = output.IsTerminal }))
            write(json);
        output.Line();
    }

    /// <summary>Writes a list of objects, with <paramref name="members"/> filling in each.</summary>
    public static int JsonList<T>(this Output output, IEnumerable<T> items, Action<Utf8JsonWriter, T> members)
    {
        output.Json(json => json.WriteObjects(null, items, members));
        return 0;
    }

    public static void WriteObjects<T>(this Utf8JsonWriter json, string? name, IEnumerable<T> items, Action<Utf8JsonWriter, T> members)
    {
        if (name is not null)
            json.WritePropertyName(name);
        json.WriteStartArray();
        foreach (T item in items)
        {
            json.WriteStartObject();
            members(json, item);
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    public static void WriteStrings(this Utf8JsonWriter json, string name, IEnumerable<string> texts)
    {
        json.WriteStartArray(name);
        foreach (string text in texts)
            json.WriteStringValue(text);
        json.WriteEndArray();
    }

    /// <summary>Writes a cell: text, NaN and the infinities as strings, other JSON with its own digits, an absent one as null.</summary>
    public static void WriteCell(this Utf8JsonWriter json, string name, Cell cell)
    {
        json.WritePropertyName(name);
        if (cell.Kind == CellKind.Text)
            json.WriteStringValue(cell.Bytes);
        else
            json.WriteRawValue(cell.IsAbsent ? "null"u8 : NonFinite.Quoted(cell.Bytes), skipInputValidation: true);
    }

    /// <summary>Writes an object of cells, leaving out the absent ones.</summary>
    public static void WriteCells(this Utf8JsonWriter json, string name, IEnumerable<(string Column, Cell Cell)> cells)
    {
        json.WriteStartObject(name);
        foreach ((string column, Cell cell) in cells.Where(each => !each.Cell.IsAbsent))
            json.WriteCell(column, cell);
        json.WriteEndObject();
    }

    public static void WriteCommit(this Utf8JsonWriter json, Commit commit)
    {
        json.WriteString("id", commit.Id.ToString());
        json.WriteStrings("parents", commit.Parents.Select(parent => parent.ToString()));
        json.WriteString("author", commit.Author.Name);
        json.WriteString("email", commit.Author.Email);
        json.WriteString("date", commit.Author.Date);
        json.WriteString("message", commit.Message);
    }

    private sealed class Sink(Output output) : System.Buffers.IBufferWriter<byte>
    {
        private readonly ByteWriter buffer = new(16 << 10);

        public void Advance(int count) => output.Bytes(buffer.GetSpan()[..count]);

        public Memory<byte> GetMemory(int sizeHint = 0) => buffer.GetMemory(sizeHint);

        public Span<byte> GetSpan(int sizeHint = 0) => buffer.GetSpan(sizeHint);
    }
}
