// Stand-ins for the parts of Revit's API that the sample uses.
namespace Autodesk.Revit.Attributes
{
    public enum TransactionMode { ReadOnly }

    [AttributeUsage(AttributeTargets.Class)]
    public sealed class TransactionAttribute(TransactionMode mode) : Attribute { public TransactionMode Mode => mode; }
}

namespace Autodesk.Revit.DB
{
    public record XYZ(double X, double Y, double Z)
    {
        public double DistanceTo(XYZ other) => double.Hypot(double.Hypot(X - other.X, Y - other.Y), Z - other.Z);
    }

    public record Curve(XYZ Start, XYZ End) { public XYZ GetEndPoint(int index) => index == 0 ? Start : End; }
    public record Line(XYZ Start, XYZ End) : Curve(Start, End);
    public record ElementId(long Value);
    public record Element(ElementId Id);
    public record CurveElement(ElementId Id, Curve GeometryCurve) : Element(Id);
    public record Document(List<Element> All) { public Element GetElement(ElementId id) => All.Single(e => e.Id == id); }
    public class ElementSet;
}

namespace Autodesk.Revit.UI
{
    using DB;

    public enum Result { Failed, Succeeded }
    public record Selection(List<Element> All) { public ICollection<ElementId> GetElementIds() => All.ConvertAll(e => e.Id); }
    public record UIDocument(Document Document, Selection Selection);
    public record UIApplication(UIDocument ActiveUIDocument);
    public record ExternalCommandData(UIApplication Application);
    public interface IExternalCommand { Result Execute(ExternalCommandData commandData, ref string message, ElementSet elements); }

    public static class TaskDialog
    {
        public static string Shown { get; private set; } = "";

        public static void Show(string title, string mainInstruction) => Shown = mainInstruction;
    }
}
