using System.Buffers.Binary;

namespace Tragwerk.Sdk.Models;

public sealed partial record NumberArray
{
    /// <summary>The number with one index for each axis, or NaN where there is no value.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The indices do not fit <see cref="Shape"/>.</exception>
    public double At(params int[] indices)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(indices.Length, Shape.Count);
        var place = 0;
        for (var axis = 0; axis < indices.Length; axis++)
        {
            ArgumentOutOfRangeException.ThrowIfNegative(indices[axis]);
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(indices[axis], Shape[axis]);
            place = place * Shape[axis] + indices[axis];
        }
        return Number(place);
    }

    /// <summary>All the numbers, with the last index running fastest, and NaN where there is no value.</summary>
    public double[] ToArray() => [.. Enumerable.Range(0, Shape.Aggregate(1, (count, length) => count * length)).Select(Number)];

    private double Number(int place) => Bytes is null
        ? Values![place] ?? double.NaN
        : BinaryPrimitives.ReadDoubleLittleEndian(Bytes.AsSpan(place * sizeof(double)));
}
