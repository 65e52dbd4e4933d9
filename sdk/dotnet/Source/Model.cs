using System.Text.Json;
using System.Text.Json.Serialization;

namespace Tragwerk.Sdk;

/// <summary>A request, a response or a part of one. Numbers are in the request's units.</summary>
public abstract record Model
{
    /// <summary>The fields that this client does not know, such as a later service adds. They are sent back.</summary>
    [JsonExtensionData]
    public Dictionary<string, JsonElement>? Unknown { get; set; }

    /// <summary>Reads a model from JSON.</summary>
    /// <exception cref="JsonException">The text does not fit the model.</exception>
    public static T FromJson<T>(string json) where T : Model =>
        JsonSerializer.Deserialize<T>(json, TragwerkJson.Options) ?? throw new JsonException("The JSON is null.");

    /// <summary>The model as JSON, without the fields that have their default.</summary>
    public string ToJson() => JsonSerializer.Serialize(this, GetType(), TragwerkJson.Options);
}

/// <summary>A calculation's request, which knows its route. A batch takes these.</summary>
/// <typeparam name="TResponse">What the calculation answers.</typeparam>
public interface ICalculation<out TResponse> where TResponse : Model
{
    internal Route Route { get; }
}

internal readonly record struct Route(string Path, Type Response);
