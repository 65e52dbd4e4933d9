namespace Tragwerk.Sdk;

/// <summary>Why an attempt failed, before it is decided whether to try again or to throw.</summary>
internal sealed record Failure(string Code, string Detail)
{
    public const string ConnectionFailed = "connection-failed";
    public const string TimedOut = "timed-out";
    public const string UnexpectedAnswer = "unexpected-answer";
    private const int FaultsShown = 10;

    public int? Status { get; init; }
    public IReadOnlyList<Models.Fault> Errors { get; init; } = [];
    public string? RequestId { get; init; }
    public TimeSpan? RetryAfter { get; init; }
    public Exception? Cause { get; init; }

    /// <summary>Whether another attempt may succeed.</summary>
    public bool IsPassing => Code == ConnectionFailed || Status is 502 or 503;

    public string Message => string.Join(
        "\n",
        Errors.Where(fault => !Detail.EndsWith($"{fault.Pointer}: {fault.Message}", StringComparison.Ordinal))
            .Where(fault => fault.Pointer != "" || !Detail.Contains(fault.Message, StringComparison.Ordinal))
            .Take(FaultsShown)
            .Select(fault => $"  {fault.Pointer}: {fault.Message}")
            .Prepend($"{Detail} ({Code}{(RequestId is null ? "" : $", request {RequestId}")})"));

    public static Failure Of(Models.Problem problem, string? requestId) => new(problem.Code, problem.Detail)
    {
        Status = problem.Status,
        Errors = problem.Errors,
        RequestId = problem.RequestId ?? requestId,
    };

    /// <summary>The code of an answer without a problem document, such as a proxy's.</summary>
    public static string CodeFor(int status) => status switch
    {
        401 => "unauthorized",
        413 => "limit-exceeded",
        503 => "overloaded",
        504 => "deadline-exceeded",
        _ => UnexpectedAnswer,
    };

    public TragwerkException ToException() => Code switch
    {
        "invalid-request" or "malformed-request" => new InvalidRequestException(this),
        "unauthorized" => new UnauthorizedException(this),
        "not-found" => new NotFoundException(this),
        "limit-exceeded" => new LimitExceededException(this),
        "unstable-structure" => new UnstableStructureException(this),
        "not-converged" => new NotConvergedException(this),
        "no-section-fits" => new NoSectionFitsException(this),
        "not-covered" => new NotCoveredException(this),
        "loads-left-out" => new LoadsLeftOutException(this),
        "overloaded" => new OverloadedException(this),
        "deadline-exceeded" => new DeadlineExceededException(this),
        UnexpectedAnswer => new UnexpectedAnswerException(this),
        ConnectionFailed => new ConnectionFailedException(this),
        TimedOut => new TimedOutException(this),
        _ => Status < 500 ? new RefusedException(this) : new ServiceException(this),
    };
}
