// A Revit command that sizes the selected model lines as a plane steel truss. See ../README.md for what has been run.
using Autodesk.Revit.Attributes;
using Autodesk.Revit.DB;
using Autodesk.Revit.UI;
using Tragwerk.Sdk;
using Tw = Tragwerk.Sdk.Models;

namespace Tragwerk.Sample;

/// <summary>
/// The lines lie in one X–Z plane and run from joint to joint. The truss rests on its leftmost and rightmost lowest
/// joints, and each joint above those carries the loads.
/// </summary>
[Transaction(TransactionMode.ReadOnly)]
public sealed class SizeSelectedLines : IExternalCommand
{
    private const double Tolerance = 0.003; // Revit's lengths are in feet, whatever the project shows.
    private const double Dead = 100, Snow = 150; // kN

    public Result Execute(ExternalCommandData commandData, ref string message, ElementSet elements)
    {
        var view = commandData.Application.ActiveUIDocument;
        var lines = view.Selection.GetElementIds().Select(view.Document.GetElement).OfType<CurveElement>().ToList();
        if (lines.Count == 0 || lines.Any(line => line.GeometryCurve is not Line))
        {
            message = "Select the straight model lines of a truss.";
            return Result.Failed;
        }
        var request = new Tw.FrameDesignRequest { Code = "EN1993-1-1", Model = ModelOf(lines), Material = "S355", Families = ["SHS"] };
        try
        {
            using var client = new TragwerkClient();
            // Revit's API belongs to this thread, so the command waits. The client never needs the thread meanwhile.
            var design = client.Frames.DesignAsync(request).GetAwaiter().GetResult();
            var sized = design.Members.Select(member => $"{member.Key}: {member.Value.Section} at {member.Value.Utilization:F2}");
            TaskDialog.Show("tragwerk", string.Join("\n", sized.Concat(design.Warnings.Select(warning => warning.Message))));
            return Result.Succeeded;
        }
        catch (TragwerkException error)
        {
            message = error.Message;
            return Result.Failed;
        }
    }

    private static Tw.FrameRequest ModelOf(List<CurveElement> lines)
    {
        List<XYZ> joints = [];
        int JointAt(XYZ point)
        {
            if (!joints.Any(joint => joint.DistanceTo(point) <= Tolerance))
            {
                joints.Add(point);
            }
            return joints.FindIndex(joint => joint.DistanceTo(point) <= Tolerance);
        }

        var members = lines.ConvertAll(line => new Tw.Member
        {
            Id = line.Id.Value,
            Start = JointAt(line.GeometryCurve.GetEndPoint(0)),
            End = JointAt(line.GeometryCurve.GetEndPoint(1)),
            Type = "truss",
        });
        // A joint that is off the plane stays there, for the service to refuse.
        double InPlane(XYZ joint) => Math.Abs(joint.Y - joints[0].Y) <= Tolerance ? joints[0].Y : joint.Y;
        var nodes = joints.Select((joint, id) => new Tw.Node { Id = id, x = joint.X, y = InPlane(joint), z = joint.Z }).ToList();
        var level = nodes.Min(node => node.z) + Tolerance;
        var lowest = nodes.Where(node => node.z <= level).OrderBy(node => node.x).ToList();
        Tw.LoadCase Case(string action, double force) => new()
        {
            Id = action,
            Action = action,
            SelfWeight = action == "permanent",
            Loads = [.. nodes.Where(node => node.z > level).Select(node => new Tw.NodeLoad { Node = node.Id, fz = -force })],
        };

        return new()
        {
            Units = new Tw.Units { Length = "ft" },
            Nodes = nodes,
            Members = members,
            Supports = [new() { Node = lowest[0].Id, Fix = ["ux", "uz"] }, new() { Node = lowest[^1].Id, Fix = ["uz"] }],
            LoadCases = [Case("permanent", Dead), Case("snow", Snow)],
        };
    }
}
