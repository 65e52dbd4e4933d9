namespace Tragwerk.Sdk;

/// <summary>Any failure of a call. A call that you cancel throws <see cref="OperationCanceledException"/>.</summary>
public class TragwerkException : Exception
{
    private readonly Failure _failure;

    internal TragwerkException(Failure failure) : base(failure.Message, failure.Cause) => _failure = failure;

    /// <summary>A stable name to branch on, such as <c>invalid-request</c>.</summary>
    public string Code => _failure.Code;

    /// <summary>What is wrong, in words.</summary>
    public string Detail => _failure.Detail;

    /// <summary>The HTTP status, if there was an answer.</summary>
    public int? Status => _failure.Status;

    /// <summary>Each fault, with its place in the request.</summary>
    public IReadOnlyList<Models.Fault> Errors => _failure.Errors;

    /// <summary>The id under which the service logged the request.</summary>
    public string? RequestId => _failure.RequestId;

    /// <summary>How long the service asked the caller to wait.</summary>
    public TimeSpan? RetryAfter => _failure.RetryAfter;
}

/// <summary>The request cannot be answered as it is. Sending it again will not help.</summary>
public class RefusedException : TragwerkException
{
    internal RefusedException(Failure failure) : base(failure) { }
}

/// <summary>A wrong type, range, field, reference or name; or a body that cannot be parsed.</summary>
public sealed class InvalidRequestException : RefusedException
{
    internal InvalidRequestException(Failure failure) : base(failure) { }
}

/// <summary>The service needs a valid API key.</summary>
public sealed class UnauthorizedException : RefusedException
{
    internal UnauthorizedException(Failure failure) : base(failure) { }
}

/// <summary>There is no such catalogue entry or route.</summary>
public sealed class NotFoundException : RefusedException
{
    internal NotFoundException(Failure failure) : base(failure) { }
}

/// <summary>The request is past one of the service's limits.</summary>
public sealed class LimitExceededException : RefusedException
{
    internal LimitExceededException(Failure failure) : base(failure) { }
}

/// <summary>The structure is a mechanism, or buckles under its loads.</summary>
public sealed class UnstableStructureException : RefusedException
{
    internal UnstableStructureException(Failure failure) : base(failure) { }
}

/// <summary>An iteration did not settle.</summary>
public sealed class NotConvergedException : RefusedException
{
    internal NotConvergedException(Failure failure) : base(failure) { }
}

/// <summary>No candidate passes the checks.</summary>
public sealed class NoSectionFitsException : RefusedException
{
    internal NoSectionFitsException(Failure failure) : base(failure) { }
}

/// <summary>The design check does not cover this section or state.</summary>
public sealed class NotCoveredException : RefusedException
{
    internal NotCoveredException(Failure failure) : base(failure) { }
}

/// <summary>An imported model lacks loads or combinations of its file, and was not sized.</summary>
public sealed class LoadsLeftOutException : RefusedException
{
    internal LoadsLeftOutException(Failure failure) : base(failure) { }
}

/// <summary>The service, or a proxy before it, failed.</summary>
public class ServiceException : TragwerkException
{
    internal ServiceException(Failure failure) : base(failure) { }
}

/// <summary>The service stayed busy through all retries.</summary>
public sealed class OverloadedException : ServiceException
{
    internal OverloadedException(Failure failure) : base(failure) { }
}

/// <summary>The service stopped the calculation for taking too long.</summary>
public sealed class DeadlineExceededException : ServiceException
{
    internal DeadlineExceededException(Failure failure) : base(failure) { }
}

/// <summary>The answer is not what a tragwerk service sends.</summary>
public sealed class UnexpectedAnswerException : ServiceException
{
    internal UnexpectedAnswerException(Failure failure) : base(failure) { }
}

/// <summary>No complete answer arrived, through all retries.</summary>
public class ConnectionFailedException : TragwerkException
{
    internal ConnectionFailedException(Failure failure) : base(failure) { }
}

/// <summary>The service was silent for longer than the client's timeout.</summary>
public sealed class TimedOutException : ConnectionFailedException
{
    internal TimedOutException(Failure failure) : base(failure) { }
}
