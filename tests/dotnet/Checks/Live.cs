using System.Collections;
using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;
using Autodesk.Revit.UI;
using Tragwerk.Sdk;
using Tragwerk.Sdk.Models;
using Db = Autodesk.Revit.DB;

/// <summary>Checks against a real service.</summary>
static class Live
{
    public static string Files = "";
    static readonly TragwerkClient Client = new();

    public static async Task<object> Examples()
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        var document = JsonNode.Parse(await http.GetStringAsync(Environment.GetEnvironmentVariable("TRAGWERK_URL") + "/openapi.json"))!;
        Dictionary<string, object> answers = [];
        foreach (var operation in document["paths"]!.AsObject().SelectMany(path => path.Value!.AsObject()).Select(pair => pair.Value!))
        {
            if (operation["operationId"]!.ToString().Split('.') is [var resource, var verb])
            {
                var answer = await CallExample(operation, resource, verb);
                answers[$"{resource}.{verb}"] = new { answer, unknown = Unknown(answer).Distinct() };
            }
        }
        return answers;
    }

    public static async Task<object> Symbols()
    {
        var profile = await Client.Profiles.GetAsync("IPE 300");
        var listed = await Client.Profiles.ListAsync(family: ["IPE", "HEA"], maxH: 96.5);
        var sent = new DesignForces { N = -1.5 }.ToJson();
        return new { inertia = profile.Iy, radius = profile.iy, listed = listed.Profiles.Select(found => found.Id), sent };
    }

    public static async Task<object> ReportAndReturnedModel()
    {
        var truss = new TrussRequest
        {
            Truss = new() { Panels = new[] { 3.0, 3, 3, 3 }, Height = 2 },
            Dead = [new JointLoad { Node = "B1", Value = 8 }],
        };
        var frame = await Client.Frames.AnalyzeAsync((await Client.Trusses.AnalyzeAsync(truss)).Model);
        var report = await Client.Trusses.AnalyzeAsync(truss, Format.Html, "Träger & Co");
        return new { frame.Results["dead"].Reactions!["B0"].fz, report };
    }

    public static async Task<object> Arrays()
    {
        var frame = new FrameRequest
        {
            Nodes = [new() { Id = 1 }, new() { Id = 2, x = 4 }, new() { Id = 3, z = 5 }],
            Members = [new() { Id = 0, Start = 1, End = 2, Section = "IPE300", Material = "S235" }],
            Supports = [new() { Node = 1, Fix = ["ux", "uz", "ry"] }],
            LoadCases = [.. new[] { 10, 5 }.Select(force => new LoadCase { Id = force, Loads = [new NodeLoad { Node = 2, fz = -force }] })],
            Stations = 3,
        };
        FrameTablesRequest listed = frame;
        listed.Encoding = "numbers";
        return new[] { await Client.Frames.TablesAsync(frame), await Client.Frames.TablesAsync(listed) }.Select(answer => new
        {
            all = answer.Forces!.My.ToArray(),
            one = answer.Forces.My.At(1, 0, 1),
            missing = double.IsNaN(answer.Displacements!.uz.At(1, 2)),
            packed = answer.Forces.My.Bytes is not null,
        });
    }

    public static async Task<object> Batch()
    {
        double[] widths = [1, 2, -3, 4, double.NaN, 6, 7];
        var requests = widths.Select(b => new SectionPropertiesRequest { Section = new RectangleSection { b = b, h = 10 } });
        List<object> results = [];
        await foreach (var result in Client.BatchAsync(requests, chunkSize: 2, inFlight: 2))
        {
            results.Add(new object?[] { result.Index, result.Response?.A, result.Error?.GetType().Name, result.Error?.Errors[0].Pointer });
        }
        return results;
    }

    public static async Task<object> Refusal() => await Scripted.Failure(() =>
        Client.Sections.PropertiesAsync(new() { Section = "IPE300", Material = "S253" }));

    public static async Task<object> PastTheProxy()
    {
        var (usual, proxy) = (HttpClient.DefaultProxy, new CountingProxy());
        HttpClient.DefaultProxy = proxy;
        using var client = new TragwerkClient();
        var health = await client.HealthAsync();
        HttpClient.DefaultProxy = usual;
        return new { health.Status, proxy.Asked };
    }

    public static async Task<object> Readme()
    {
        var (usual, printed) = (Console.Out, new StringWriter());
        Console.SetOut(printed);
        await ReadmeExample.Run();
        Console.SetOut(usual);
        return printed.ToString();
    }

    /// <summary>A king-post truss of 8 m by 3 m, sized on a thread that is blocked as Revit's is.</summary>
    public static Task<object> Sample()
    {
        static Db.XYZ At(double x, double z, double off = 0) => new(x / 0.3048 + off, off, z / 0.3048);
        (double, double, double, double)[] bars = [(0, 0, 4, 3), (4, 3, 8, 0), (8, 0, 4, 0), (4, 0, 0, 0), (4, 0, 4, 3)];
        List<Db.Element> lines = [.. bars.Select((bar, n) =>
            new Db.CurveElement(new(5_000_000_000 + n), new Db.Line(At(bar.Item1, bar.Item2), At(bar.Item3, bar.Item4, 1e-7))))];
        var (message, context) = ("", new CountingContext());
        SynchronizationContext.SetSynchronizationContext(context);
        new Tragwerk.Sample.SizeSelectedLines().Execute(new(new(new(new(lines), new(lines)))), ref message, new());
        SynchronizationContext.SetSynchronizationContext(null);
        return Task.FromResult<object>(new { message, TaskDialog.Shown, context.Posts });
    }

    static async Task<object> CallExample(JsonNode operation, string resource, string verb)
    {
        static bool Same(string? name, string other) =>
            string.Equals(name?.Replace("_", ""), other.Replace("_", ""), StringComparison.OrdinalIgnoreCase);
        var routes = typeof(TragwerkClient).GetProperties().Single(property => Same(property.Name, resource)).GetValue(Client)!;
        var method = routes.GetType().GetMethods()
            .Single(method => Same(method.Name, verb + "Async") && method.ReturnType != typeof(Task<string>));
        var arguments = method.GetParameters().Select(parameter => parameter.Name switch
        {
            "cancellationToken" => CancellationToken.None,
            "file" => File.ReadAllBytes(Path.Combine(Files, $"{resource}.{verb}")),
            "request" => operation["requestBody"]!["content"]!["application/json"]!["example"]
                .Deserialize(parameter.ParameterType, TragwerkJson.Options),
            _ => operation["parameters"]!.AsArray().First(given => Same(parameter.Name, given!["name"]!.ToString()))!["example"]
                .Deserialize(parameter.ParameterType),
        }).ToArray();
        if (Unknown(arguments).FirstOrDefault() is { } field)
        {
            throw new InvalidOperationException($"The example of {resource}.{verb} has the unknown {field}.");
        }
        var call = (Task)method.Invoke(routes, arguments)!;
        await call;
        return call.GetType().GetProperty("Result")!.GetValue(call)!;
    }

    /// <summary>Whatever the client has kept as mere JSON, for want of a type.</summary>
    static IEnumerable<string> Unknown(object? value) => value switch
    {
        Model model => (model.Unknown?.Keys ?? Enumerable.Empty<string>())
            .Concat(model.GetType().GetProperties().SelectMany(property => Unknown(property.GetValue(model)))),
        Union { Value: JsonElement json } => [json.ToString()],
        Union union => Unknown(union.Value),
        IDictionary items => Unknown(items.Values),
        ICollection items and not byte[] => items.Cast<object>().SelectMany(Unknown),
        _ => [],
    };

    sealed class CountingProxy : IWebProxy
    {
        public int Asked { get; private set; }

        public ICredentials? Credentials { get; set; }

        public Uri? GetProxy(Uri destination)
        {
            Asked++;
            return null;
        }

        public bool IsBypassed(Uri host) => false;
    }

    sealed class CountingContext : SynchronizationContext
    {
        public int Posts { get; private set; }

        public override void Post(SendOrPostCallback callback, object? state)
        {
            Posts++;
            base.Post(callback, state);
        }
    }
}
