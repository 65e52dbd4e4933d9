// Runs every check of the classes below, and writes what each found into found.json, for the Python tests to judge.
// The argument is a folder with an example file for each import. TRAGWERK_URL names a running service.
using System.Globalization;
using System.Text.Json;
using Tragwerk.Sdk;

CultureInfo.DefaultThreadCurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = "," } };
Live.Files = args[0];
Dictionary<string, object> found = [];
foreach (var check in new[] { typeof(Live), typeof(Scripted) }.SelectMany(type => type.GetMethods()))
{
    if (check.ReturnType == typeof(Task<object>))
    {
        try
        {
            found[check.Name] = await (Task<object>)check.Invoke(null, null)!;
        }
        catch (Exception error)
        {
            found[check.Name] = new { crashed = error.ToString() };
        }
    }
}
File.WriteAllText(Path.Combine(args[0], "found.json"), JsonSerializer.Serialize(found, TragwerkJson.Options));
