using System.Text;
using System.Text.Json;

namespace Tragwerk.Sdk;

/// <summary>Consecutive requests of a batch that travel together. Each attempt sends those still unanswered.</summary>
internal sealed class Chunk<T>(Transport transport, int size) where T : Model
{
    private const int MostBytes = 1_000_000;

    private readonly List<Line> _lines = [];
    private Queue<Line> _awaited = [];
    private int _bytes, _failures;

    public bool IsFull => _lines.Count >= size || _bytes >= MostBytes;

    public void Add(ICalculation<T> request, int index)
    {
        var head = Encoding.UTF8.GetBytes($$"""{"id":{{index}},"path":"{{request.Route.Path}}","request":""");
        _lines.Add(new(index, request, [.. head, .. Calls.Encode(request), .. "}\n"u8]));
        _bytes += _lines[^1].Body.Length;
    }

    /// <summary>The result of each request. Throws if the chunk has to be given up.</summary>
    public async Task<IEnumerable<BatchResult<T>>> CompleteAsync(CancellationToken cancellationToken)
    {
        var linesPerAttempt = size;
        while (_lines.Where(line => line.Result is null).Take(linesPerAttempt).ToList() is { Count: > 0 } sent)
        {
            _awaited = new(sent);
            var request = new Outgoing("/v1/batch", [.. sent.SelectMany(line => line.Body)], "application/x-ndjson");
            var failure = await transport.AttemptAsync(request, ReadAsync, cancellationToken).ConfigureAwait(false);
            if (failure?.Status == 413 && sent.Count == 1)
            {
                sent[0].Settle(null, failure);
            }
            else if (failure?.Status == 413)
            {
                linesPerAttempt = sent.Count / 2;
            }
            else if (sent.Any(line => line.Result is null))
            {
                await transport.PauseAsync(WhyUnanswered(failure), ++_failures, cancellationToken).ConfigureAwait(false);
            }
        }
        return _lines.Select(line => line.Result!);
    }

    private Failure WhyUnanswered(Failure? failure)
    {
        if (failure is not null && failure.Code != Failure.TimedOut)
        {
            return failure;
        }
        return _awaited.TryPeek(out var line)
            ? new(Failure.ConnectionFailed, $"{failure?.Detail ?? "The answer was cut off."} Request {line.Index} has no answer.")
            : new("overloaded", "The service is busy.") { Status = 503, RetryAfter = TimeSpan.FromSeconds(1) };
    }

    /// <summary>Takes the whole lines of an answer. What follows the last line feed was cut off.</summary>
    private async Task ReadAsync(HttpResponseMessage response, Action heard, CancellationToken cancellationToken)
    {
        var stream = await response.Content.ReadAsStreamAsync(cancellationToken).ConfigureAwait(false);
        var (piece, unfinished) = (new byte[1 << 16], new MemoryStream());
        while (await stream.ReadAsync(piece, cancellationToken).ConfigureAwait(false) is > 0 and var count)
        {
            heard();
            var start = 0;
            for (int end; (end = Array.IndexOf(piece, (byte)'\n', start, count - start)) >= 0; start = end + 1)
            {
                unfinished.Write(piece, start, end - start);
                Settle(Calls.Decode<AnswerLine>(unfinished.ToArray()), Transport.RequestIdOf(response));
                unfinished.SetLength(0);
            }
            unfinished.Write(piece, start, count - start);
        }
    }

    private void Settle(AnswerLine answer, string? requestId)
    {
        // A line that the service refuses unread comes back under its number in this request, not under its id.
        if (!_awaited.TryDequeue(out var line) || (answer.status == 200 && answer.id != line.Index))
        {
            throw new JsonException($"Line {answer.id} is out of order.");
        }
        var type = answer.status == 200 ? line.Request.Route.Response : typeof(Models.Problem);
        var content = answer.response.Deserialize(type, TragwerkJson.Options) ?? throw new JsonException("A line is null.");
        var failure = content is Models.Problem problem ? Failure.Of(problem, requestId) : null;
        if (failure is not { IsPassing: true })
        {
            _failures = 0;
        }
        else if (_failures < transport.Retries)
        {
            return;
        }
        line.Settle(failure is null ? (T)content : null, failure);
    }

    private sealed record AnswerLine
    {
        public required long id { get; init; }
        public required int status { get; init; }
        public required JsonElement response { get; init; }
    }

    private sealed record Line(int Index, ICalculation<T> Request, byte[] Body)
    {
        public BatchResult<T>? Result { get; private set; }

        public void Settle(T? response, Failure? failure) => Result = new(Index, Request, response, failure?.ToException());
    }
}
