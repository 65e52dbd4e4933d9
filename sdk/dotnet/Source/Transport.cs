using System.Net;
using System.Text.Json;

namespace Tragwerk.Sdk;

/// <summary>
/// Sends calls over HTTP, and tries again where that can help. Every call is safe to repeat. Nothing here returns to
/// the caller's thread, so a plugin may wait for a call on that of its user interface.
/// </summary>
internal sealed class Transport : IDisposable
{
    private const string DefaultUrl = "http://127.0.0.1:8000";
    private static readonly TimeSpan LongestPause = TimeSpan.FromMinutes(2);
    private static readonly string Agent = $"tragwerk-dotnet/{typeof(Transport).Assembly.GetName().Version?.ToString(3)}";

    private readonly TragwerkOptions _options;
    private readonly HttpClient _http;
    private readonly string _url, _host, _key, _viaProxy = "";

    public Transport(string? url, TragwerkOptions options)
    {
        _options = options;
        _url = new[] { url, Environment.GetEnvironmentVariable("TRAGWERK_URL"), DefaultUrl }
            .First(given => !string.IsNullOrWhiteSpace(given))!.Trim().TrimEnd('/');
        if (!Uri.TryCreate(_url, UriKind.Absolute, out var address) || address.Scheme is not ("http" or "https"))
        {
            throw new ArgumentException($"The service's address must start with http:// or https://, as in {DefaultUrl}.");
        }
        _host = $"{address.Scheme}://{address.Authority}";
        _key = (options.ApiKey ?? Environment.GetEnvironmentVariable("TRAGWERK_API_KEY") ?? "").Trim();
        if (_key.Any(letter => letter is < ' ' or > '~'))
        {
            throw new ArgumentException("The API key must be printable ASCII.");
        }
        if (options.HttpClient is { } own)
        {
            _http = own;
            return;
        }
        var isDirect = IsThisMachine(address) || HttpClient.DefaultProxy.IsBypassed(address);
        if (!isDirect && HttpClient.DefaultProxy.GetProxy(address) is { } proxy)
        {
            _viaProxy = $" The call went through the proxy {proxy.Scheme}://{proxy.Authority}.";
        }
        var handler = new SocketsHttpHandler
        {
            UseProxy = !isDirect,
            AllowAutoRedirect = false,
            ConnectTimeout = TimeSpan.FromSeconds(10),
            PooledConnectionLifetime = TimeSpan.FromMinutes(1), // So that new replicas get their share.
        };
        _http = new HttpClient(handler) { Timeout = Timeout.InfiniteTimeSpan };
    }

    public int Retries => _options.Retries;

    /// <summary>Reads a successful answer. <c>heard</c> restarts the timeout.</summary>
    public delegate Task Reader(HttpResponseMessage response, Action heard, CancellationToken cancellationToken);

    public static string? RequestIdOf(HttpResponseMessage response) =>
        response.Headers.TryGetValues("X-Request-ID", out var values) ? values.First() : null;

    public async Task<T> SendAsync<T>(Call<T> call, CancellationToken cancellationToken)
    {
        T answer = default!;
        async Task Read(HttpResponseMessage response, Action heard, CancellationToken token) =>
            answer = call.Read(await response.Content.ReadAsByteArrayAsync(token).ConfigureAwait(false), response.Headers);

        var failures = 0;
        while (await AttemptAsync(call.Request, Read, cancellationToken).ConfigureAwait(false) is { } failure)
        {
            await PauseAsync(failure, ++failures, cancellationToken).ConfigureAwait(false);
        }
        return answer;
    }

    /// <summary>Sends a request once. Returns why that failed, or null.</summary>
    public async Task<Failure?> AttemptAsync(Outgoing outgoing, Reader read, CancellationToken cancellationToken)
    {
        using var silence = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        void Heard() => silence.CancelAfter(_options.Timeout);
        try
        {
            Heard();
            using var request = Message(outgoing);
            using var response = await _http
                .SendAsync(request, HttpCompletionOption.ResponseHeadersRead, silence.Token).ConfigureAwait(false);
            Heard();
            if (!response.IsSuccessStatusCode)
            {
                return Refusal(response, await response.Content.ReadAsByteArrayAsync(silence.Token).ConfigureAwait(false));
            }
            await read(response, Heard, silence.Token).ConfigureAwait(false);
            return null;
        }
        catch (JsonException cause)
        {
            var detail = $"The answer of {_host} is not what a tragwerk service sends: {cause.Message}{_viaProxy}";
            return new(Failure.UnexpectedAnswer, detail) { Cause = cause };
        }
        catch (Exception cause) when (cause is HttpRequestException or IOException or OperationCanceledException)
        {
            cancellationToken.ThrowIfCancellationRequested();
            // An HttpClient of the caller's has a timeout of its own. On ours, that exception is a slow connect.
            var isSilent = silence.IsCancellationRequested
                || (cause is OperationCanceledException && _options.HttpClient is not null);
            var detail = isSilent
                ? $"The service at {_host} was silent for too long."
                : $"No answer from {_host}: {cause.GetBaseException().Message.TrimEnd('.')}. Is the service running there?";
            return new(isSilent ? Failure.TimedOut : Failure.ConnectionFailed, detail + _viaProxy) { Cause = cause };
        }
    }

    /// <summary>Waits before the next attempt. Throws the failure if there is to be none.</summary>
    public Task PauseAsync(Failure failure, int failures, CancellationToken cancellationToken)
    {
        var asked = failure.RetryAfter ?? TimeSpan.Zero;
        if (!failure.IsPassing || failures > Retries || asked > LongestPause)
        {
            throw failure.ToException();
        }
        var backoff = Math.Min(0.25 * Math.Pow(2, failures - 1), 8) * (1 + Random.Shared.NextDouble()) / 2;
        return Task.Delay(asked + TimeSpan.FromSeconds(backoff), cancellationToken);
    }

    public void Dispose()
    {
        if (_options.HttpClient is null)
        {
            _http.Dispose();
        }
    }

    private static bool IsThisMachine(Uri address) => IPAddress.TryParse(address.Host, out var ip)
        ? IPAddress.IsLoopback(ip.IsIPv4MappedToIPv6 ? ip.MapToIPv4() : ip) || ip.GetAddressBytes().All(part => part == 0)
        : address.Host.TrimEnd('.').Split('.')[^1] == "localhost";

    private HttpRequestMessage Message(Outgoing outgoing)
    {
        var request = new HttpRequestMessage(outgoing.Body is null ? HttpMethod.Get : HttpMethod.Post, _url + outgoing.Target);
        request.Headers.UserAgent.ParseAdd(Agent);
        if (_key != "")
        {
            request.Headers.TryAddWithoutValidation("Authorization", $"Bearer {_key}");
        }
        if (outgoing.Body is not null)
        {
            request.Content = new ByteArrayContent(outgoing.Body) { Headers = { ContentType = new(outgoing.MediaType) } };
        }
        return request;
    }

    private Failure Refusal(HttpResponseMessage response, byte[] body)
    {
        Failure failure;
        try
        {
            failure = Failure.Of(Calls.Decode<Models.Problem>(body), RequestIdOf(response));
        }
        catch (JsonException)
        {
            var status = (int)response.StatusCode;
            var moved = response.Headers.Location is { } location ? $", pointing to {location}" : "";
            var detail = $"{_host} answered {status} {response.ReasonPhrase}{moved}.{_viaProxy}";
            failure = new(Failure.CodeFor(status), detail) { Status = status, RequestId = RequestIdOf(response) };
        }
        var asked = response.Headers.RetryAfter?.Delta ?? response.Headers.RetryAfter?.Date - DateTimeOffset.UtcNow;
        return failure with { RetryAfter = asked < TimeSpan.Zero ? TimeSpan.Zero : asked };
    }
}
