using System.Net;
using System.Text.Json.Nodes;
using Tragwerk.Sdk;
using Tragwerk.Sdk.Models;

/// <summary>Checks against a scripted service in this process.</summary>
static class Scripted
{
    const string Healthy = """{"status": "ok", "version": "1"}""";

    public static async Task<object> Retries()
    {
        var service = new Service((_, attempt) => attempt switch
        {
            1 => throw new HttpRequestException("Refused."),
            2 => Answer(503, Problem("overloaded", 503)),
            _ => Answer(200, Healthy),
        });
        return new { (await service.Client().HealthAsync()).Status, service.Keys };
    }

    public static async Task<object> Failures()
    {
        Dictionary<string, object> found = [];
        async Task Add(string name, Func<HttpResponseMessage> answer)
        {
            var service = new Service((_, _) => answer());
            found[name] = new { error = await Failure(() => service.Client(retries: 1).HealthAsync()), attempts = service.Keys.Count };
        }

        await Add("proxy", () => Answer(504, "<html>"));
        await Add("page", () => Answer(200, "<html>"));
        await Add("incomplete", () => Answer(200, "{}"));
        await Add("gone", () => throw new HttpRequestException("Refused."));
        await Add("later", () => Answer(422, Problem("a-later-code", 422)));
        await Add("long-wait", () => new(HttpStatusCode.ServiceUnavailable) { Headers = { RetryAfter = new(TimeSpan.FromHours(1)) } });
        return found;
    }

    public static async Task<object> Codes()
    {
        Dictionary<string, string> found = [];
        foreach (var (code, status) in JsonNode.Parse(File.ReadAllText(Path.Combine(Live.Files, "codes.json")))!.AsObject())
        {
            var client = new Service((_, _) => Answer((int)status!, Problem(code, (int)status!))).Client(retries: 0);
            found[code] = (await Failure(() => client.HealthAsync()))[0];
        }
        return found;
    }

    public static async Task<object> Silence()
    {
        var silent = new Service((_, _) => null);
        using var cancelled = new CancellationTokenSource(TimeSpan.FromMilliseconds(20));
        return new
        {
            timeout = (await Failure(() => silent.Client(seconds: 0.02).HealthAsync()))[0],
            cancelled = (await Failure(() => silent.Client().HealthAsync(cancelled.Token)))[0],
        };
    }

    public static Task<object> LaterService()
    {
        var model = Model.FromJson<FrameRequest>(File.ReadAllText(Path.Combine(Live.Files, "later.json")));
        var kinds = model.LoadCases[0].Loads.Select(load => load.Value.GetType().Name);
        return Task.FromResult<object>(new { kinds, sent = JsonNode.Parse(model.ToJson()) });
    }

    /// <summary>The first answer breaks off within its third line; after that, more than two lines are too many.</summary>
    public static async Task<object> BrokenBatch()
    {
        List<int[]> sent = [];
        var service = new Service((body, attempt) =>
        {
            sent.Add([.. body.Split('\n')[..^1].Select(line => (int)JsonNode.Parse(line)!["id"]!)]);
            var lines = sent[^1].Select(id => $$"""{"id": {{id}}, "status": 422, "response": {{Problem($"of-{id}", 422)}}}""" + "\n");
            return attempt == 1 ? Answer(200, string.Concat(lines.Take(3))[..^9])
                : sent[^1].Length > 2 ? Answer(413, "") : Answer(200, string.Concat(lines));
        });
        List<string> codes = [];
        await foreach (var result in service.Client().BatchAsync(Enumerable.Repeat(new SectionPropertiesRequest { Section = "IPE80" }, 6)))
        {
            codes.Add(result.Error!.Code);
        }
        return new { sent, codes };
    }

    /// <summary>The type and the message of what a call throws.</summary>
    public static async Task<string[]> Failure(Func<Task> call)
    {
        try
        {
            await call();
            return ["nothing", ""];
        }
        catch (Exception error)
        {
            return [error is OperationCanceledException ? "cancelled" : error.GetType().Name, error.Message];
        }
    }

    static string Problem(string code, int status) =>
        $$"""{"type": "", "title": "", "status": {{status}}, "code": "{{code}}", "detail": "No.", "errors": [], "version": "1"}""";

    static HttpResponseMessage Answer(int status, string body) => new((HttpStatusCode)status) { Content = new StringContent(body) };

    /// <summary>Answers by the body and the number of the attempt. Null is no answer ever.</summary>
    sealed class Service(Func<string, int, HttpResponseMessage?> answer) : HttpMessageHandler
    {
        public List<string?> Keys { get; } = [];

        public TragwerkClient Client(int retries = 4, double seconds = 60) => new(
            "http://127.0.0.1:1",
            new() { HttpClient = new(this), ApiKey = "key", Retries = retries, Timeout = TimeSpan.FromSeconds(seconds) });

        protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken token)
        {
            Keys.Add(request.Headers.Authorization?.ToString());
            var response = answer(request.Content is null ? "" : await request.Content.ReadAsStringAsync(token), Keys.Count);
            await Task.Delay(response is null ? Timeout.Infinite : 0, token);
            return response!;
        }
    }
}
