using System.Runtime.CompilerServices;

namespace Tragwerk.Sdk;

/// <summary>How a client calls the service.</summary>
public sealed record TragwerkOptions
{
    /// <summary>The key, if the service has keys. The default is <c>TRAGWERK_API_KEY</c>.</summary>
    public string? ApiKey { get; init; }

    /// <summary>How long to wait for an answer, or for a batch's next line. Keep it above the service's deadline.</summary>
    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(180);

    /// <summary>How often a call is repeated after a connection failure, 502 or 503.</summary>
    public int Retries { get; init; } = 4;

    /// <summary>An HTTP client of your own, such as for certificates. Its proxy and its disposal are up to you.</summary>
    public HttpClient? HttpClient { get; init; }
}

/// <summary>Calls a tragwerk service, as in <c>await client.Sections.SelectAsync(request)</c>. Threads may share one.</summary>
public sealed partial class TragwerkClient : IDisposable
{
    private readonly Transport _transport;

    /// <summary>Makes a client, which keeps its connections open until it is disposed.</summary>
    /// <param name="baseUrl">
    /// The service's address. The default is <c>TRAGWERK_URL</c>, or else <c>http://127.0.0.1:8000</c>.
    /// </param>
    /// <param name="options">The key, the timeout and the retries.</param>
    public TragwerkClient(string? baseUrl = null, TragwerkOptions? options = null) =>
        _transport = new(baseUrl, options ?? new());

    /// <summary>Asks whether the service can calculate, and for its version.</summary>
    /// <param name="cancellationToken">Ends the call and its retries.</param>
    public Task<Models.Health> HealthAsync(CancellationToken cancellationToken = default) =>
        _transport.SendAsync(Calls.Lookup<Models.Health>("/health", []), cancellationToken);

    /// <summary>Runs any number of calculations, and yields a result for each, in order. A bad one spoils no other.</summary>
    /// <typeparam name="T">What the calculations answer; <see cref="Model"/> if they are of several kinds.</typeparam>
    /// <param name="requests">
    /// The requests. They are read as needed and on any thread, so collect those that touch a CAD document first.
    /// </param>
    /// <param name="chunkSize">The most calculations in one HTTP request.</param>
    /// <param name="inFlight">The most HTTP requests at a time. Replicas share them.</param>
    /// <param name="cancellationToken">Ends the batch.</param>
    public async IAsyncEnumerable<BatchResult<T>> BatchAsync<T>(
        IEnumerable<ICalculation<T>> requests,
        int chunkSize = 100,
        int inFlight = 4,
        [EnumeratorCancellation] CancellationToken cancellationToken = default) where T : Model
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(chunkSize, 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(inFlight, 1);
        using var abandoned = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        using var chunks = Chunks(requests, chunkSize).GetEnumerator();
        Queue<Task<IEnumerable<BatchResult<T>>>> flying = [];
        try
        {
            while (true)
            {
                while (flying.Count < inFlight && chunks.MoveNext())
                {
                    flying.Enqueue(chunks.Current.CompleteAsync(abandoned.Token));
                }
                if (!flying.TryDequeue(out var first))
                {
                    yield break;
                }
                foreach (var result in await first.ConfigureAwait(false))
                {
                    cancellationToken.ThrowIfCancellationRequested();
                    yield return result;
                }
            }
        }
        finally
        {
            abandoned.Cancel();
            await ((Task)Task.WhenAll(flying)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>Closes the connections.</summary>
    public void Dispose() => _transport.Dispose();

    private IEnumerable<Chunk<T>> Chunks<T>(IEnumerable<ICalculation<T>> requests, int size) where T : Model
    {
        var (chunk, index) = (new Chunk<T>(_transport, size), 0);
        foreach (var request in requests)
        {
            chunk.Add(request, index++);
            if (chunk.IsFull)
            {
                yield return chunk;
                chunk = new(_transport, size);
            }
        }
        yield return chunk;
    }
}
