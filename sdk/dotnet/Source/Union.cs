using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Tragwerk.Sdk;

/// <summary>A value of one of several types, such as a profile's name or a section's shape.</summary>
public abstract record Union
{
    private protected Union(object value) => Value = value;

    /// <summary>The value. A kind that only a later service knows is a <see cref="JsonElement"/>.</summary>
    public object Value { get; }

    /// <summary>The value as text. That of an id is the key under which an answer lists its results.</summary>
    public sealed override string ToString() => Convert.ToString(Value, CultureInfo.InvariantCulture) ?? "";

    private protected static bool HasTag(JsonElement json, string field, string tag) =>
        json.TryGetProperty(field, out var found) && found.ValueKind == JsonValueKind.String && found.ValueEquals(tag);
}

internal interface IUnion<T> where T : Union
{
    static abstract T Of(object value);

    /// <summary>The member of the union that this JSON is; null if it is none of them.</summary>
    static abstract Type? TypeOf(JsonElement json);
}

internal sealed class UnionConverter<T> : JsonConverter<T> where T : Union, IUnion<T>
{
    public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        var json = JsonElement.ParseValue(ref reader);
        return T.Of(T.TypeOf(json) is { } member ? json.Deserialize(member, options)! : json);
    }

    public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
        JsonSerializer.Serialize(writer, value.Value, value.Value.GetType(), options);
}
