namespace Tragwerk.Sdk;

/// <summary>The outcome of one request of a batch: a response or an error.</summary>
/// <typeparam name="T">What the calculation answers.</typeparam>
/// <param name="Index">The request's place in the batch, counted from 0.</param>
/// <param name="Request">The request itself.</param>
/// <param name="Response">Its response, unless it failed.</param>
/// <param name="Error">What a call of its own would have thrown.</param>
public sealed record BatchResult<T>(int Index, ICalculation<T> Request, T? Response, TragwerkException? Error)
    where T : Model
{
    /// <summary>The response. Throws the error if there is none.</summary>
    public T Unwrap() => Response ?? throw Error!;
}
