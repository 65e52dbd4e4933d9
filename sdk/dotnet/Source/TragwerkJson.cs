using System.Collections;
using System.ComponentModel;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace Tragwerk.Sdk;

/// <summary>How the models are read and written.</summary>
public static class TragwerkJson
{
    /// <summary>
    /// The options for any serializing of your own. .NET's web defaults ignore case, and cannot tell <c>Iy</c> from
    /// <c>iy</c>.
    /// </summary>
    public static JsonSerializerOptions Options { get; } = Create();

    private static JsonSerializerOptions Create()
    {
        var options = new JsonSerializerOptions
        {
            // NaN then travels as text, which the service refuses with the pointer of its field.
            NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
            TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { OmitDefaults } },
        };
        options.MakeReadOnly();
        return options;
    }

    /// <summary>A default is not sent, so that a service of before the field's time still takes the request.</summary>
    private static void OmitDefaults(JsonTypeInfo type)
    {
        if (!type.Type.IsAssignableTo(typeof(Model)))
        {
            return;
        }
        foreach (var property in type.Properties.Where(property => !property.IsRequired && !property.IsExtensionData))
        {
            var member = (PropertyInfo)property.AttributeProvider!;
            var usual = member.GetCustomAttribute<DefaultValueAttribute>()?.Value;
            var startsEmpty = member.PropertyType.IsAssignableTo(typeof(ICollection))
                && new NullabilityInfoContext().Create(member).ReadState == NullabilityState.NotNull;
            property.ShouldSerialize = (_, value) =>
                value is not null && !value.Equals(usual) && !(startsEmpty && value is ICollection { Count: 0 });
        }
    }
}
