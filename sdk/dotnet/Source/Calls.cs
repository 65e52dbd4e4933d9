using System.Collections;
using System.Globalization;
using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;

namespace Tragwerk.Sdk;

/// <summary>What a calculation answers with in place of its numbers.</summary>
public enum Format
{
    /// <summary>The drawing.</summary>
    Svg,

    /// <summary>A self-contained report.</summary>
    Html,
}

/// <summary>The answer of an export.</summary>
/// <param name="Content">The file's bytes.</param>
/// <param name="Warnings">What the model holds and the file does not.</param>
public sealed record ExportedFile(byte[] Content, IReadOnlyList<Models.Notice> Warnings);

/// <summary>A request. Without a body it is a GET.</summary>
internal sealed record Outgoing(string Target, byte[]? Body = null, string MediaType = "application/json");

internal sealed record Call<T>(Outgoing Request, Func<byte[], HttpResponseHeaders, T> Read);

/// <summary>What to send for each kind of route and how to read its answer, free of any input and output.</summary>
internal static class Calls
{
    public static Call<T> Calculation<T>(string path, Model request) => new(new(path, Encode(request)), Read<T>);

    public static Call<string> Picture(string path, Model request, Format format, string? title, string? detail) => new(
        new(Target(path, [.. Presentation(format, title), ("detail", detail)]), Encode(request)),
        (body, _) => Encoding.UTF8.GetString(body));

    public static Call<T> Lookup<T>(string path, (string, object?)[] parameters) =>
        new(new(Target(path, parameters)), Read<T>);

    public static Call<T> Upload<T>(string path, byte[] file, (string, object?)[] parameters) =>
        new(new(Target(path, parameters), file, "application/octet-stream"), Read<T>);

    public static Call<string> UploadForPicture(
        string path, byte[] file, (string, object?)[] parameters, Format format, string? title) => new(
        new(Target(path, [.. parameters, .. Presentation(format, title)]), file, "application/octet-stream"),
        (body, _) => Encoding.UTF8.GetString(body));

    private static (string, object?)[] Presentation(Format format, string? title) =>
        [("format", format == Format.Svg ? "svg" : "html"), ("title", title)];

    public static Call<ExportedFile> Download(string path, Model request) => new(new(path, Encode(request)), Exported);

    public static byte[] Encode(object request) =>
        JsonSerializer.SerializeToUtf8Bytes(request, request.GetType(), TragwerkJson.Options);

    public static T Decode<T>(byte[] body) =>
        JsonSerializer.Deserialize<T>(body, TragwerkJson.Options) ?? throw new JsonException("The answer is null.");

    private static T Read<T>(byte[] body, HttpResponseHeaders headers) => Decode<T>(body);

    private static ExportedFile Exported(byte[] body, HttpResponseHeaders headers)
    {
        var warnings = headers.TryGetValues("Tragwerk-Warnings", out var values) ? values.First() : "[]";
        return new(body, Decode<List<Models.Notice>>(Encoding.UTF8.GetBytes(warnings)));
    }

    /// <summary>The path with its parameter filled in, and the others that are given as its query.</summary>
    private static string Target(string path, (string Name, object? Value)[] parameters)
    {
        List<string> query = [];
        foreach (var (name, value) in parameters)
        {
            var text = AsText(value);
            if (path.Contains($"{{{name}}}", StringComparison.Ordinal))
            {
                if (text.Trim('.', '/', ' ') == "") // The address would be that of another route.
                {
                    throw new Failure("not-found", $"The catalogue has nothing of the {name} '{text}'.").ToException();
                }
                path = path.Replace($"{{{name}}}", Uri.EscapeDataString(text), StringComparison.Ordinal);
            }
            else if (value is not null)
            {
                query.Add($"{name}={Uri.EscapeDataString(text)}");
            }
        }
        return query.Count == 0 ? path : $"{path}?{string.Join('&', query)}";
    }

    private static string AsText(object? value) => value switch
    {
        string text => text,
        bool flag => flag ? "true" : "false",
        IEnumerable items => string.Join(',', items.Cast<object>().Select(AsText)),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };
}
