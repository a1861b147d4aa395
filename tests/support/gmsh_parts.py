"""Ordinary parts, drawn in millimetres and meshed by Gmsh, each with a steady heat problem whose ambient is 0."""
import subprocess
from pathlib import Path
from typing import NamedTuple


class Part(NamedTuple):
    has: str
    drawing: str
    rows: list
    materials: list
    # The size of the cells of its usual mesh, in millimetres.
    size: float

    @property
    def settings(self):
        return dict(SourceTerm="0", Conductivity="170", Elsewhere="Insulated", Space="Serendipity",
                    BoundaryConditions=sum(self.rows, []), Materials=sum(self.materials, []))


def within(kind, name, *corners):
    box = ", ".join(str(value + (0.01 if place > 2 else -0.01)) for place, value in enumerate(corners))
    return f'Physical {kind}("{name}") = {kind} In BoundingBox{{{box}}};\n'


def power(name, watts):
    return [f'group("{name}")', "Power", str(watts), ""]


def cooled(where, coefficient):
    return [where, "Convection", "0", str(coefficient)]


IMPRINT = "BooleanFragments{Volume{:}; Delete;}{Surface{900}; Delete;}\n"
WHOLE = 'Physical Volume("body") = Volume{:};\n'
PARTS = {
    "Bracket": Part(
        "Three holes and a fillet", """
        Box(1) = {0, 0, 0, 60, 40, 6}; Box(2) = {0, 0, 0, 6, 40, 45};
        Box(3) = {6, 0, 6, 5, 40, 5}; Cylinder(4) = {11, 0, 11, 0, 40, 0, 5};
        BooleanDifference(5) = {Volume{3}; Delete;}{Volume{4}; Delete;};
        BooleanUnion(6) = {Volume{1}; Delete;}{Volume{2, 5}; Delete;};
        Cylinder(7) = {-1, 10, 33, 8, 0, 0, 4}; Cylinder(8) = {-1, 30, 33, 8, 0, 0, 4};
        Cylinder(9) = {24, 20, -1, 0, 0, 8, 6};
        BooleanDifference(10) = {Volume{6}; Delete;}{Volume{7, 8, 9}; Delete;};
        Rectangle(900) = {40, 12, 6, 14, 16};
        """ + IMPRINT + WHOLE + within("Surface", "pad", 40, 12, 6, 54, 28, 6),
        [power("pad", 20), cooled("x < 1e-6", 800), cooled("1", 10)], [], 2),
    "Pin fins": Part(
        "Sixteen round pins", """
        Box(1) = {0, 0, 0, 40, 40, 4};
        For i In {0:15}
          Cylinder(2 + i) = {5 + 10 * (i % 4), 5 + 10 * Floor(i / 4), 4, 0, 0, 20, 2};
        EndFor
        BooleanUnion(30) = {Volume{1}; Delete;}{Volume{2:17}; Delete;};
        Rectangle(900) = {13, 13, 0, 14, 14};
        """ + IMPRINT + WHOLE + within("Surface", "pad", 13, 13, 0, 27, 27, 0),
        [power("pad", 15), cooled("z > 1e-6", 80)], [], 1.5),
    "Ribbed wall": Part(
        "Three ribs with fillets", """
        Box(1) = {0, 0, 0, 66, 50, 5};
        For i In {0:2}
          x = 9 + 22 * i; n = 10 * (i + 1);
          Box(n) = {x, 0, 5, 4, 50, 25}; Box(n + 1) = {x - 3, 0, 5, 10, 50, 3};
          Cylinder(n + 2) = {x - 3, 0, 8, 0, 50, 0, 3}; Cylinder(n + 3) = {x + 7, 0, 8, 0, 50, 0, 3};
          BooleanDifference(n + 4) = {Volume{n + 1}; Delete;}{Volume{n + 2, n + 3}; Delete;};
        EndFor
        BooleanUnion(50) = {Volume{1}; Delete;}{Volume{10, 14, 20, 24, 30, 34}; Delete;};
        Rectangle(900) = {14, 10, 0, 16, 20};
        """ + IMPRINT + WHOLE + within("Surface", "pad", 14, 10, 0, 30, 30, 0),
        [power("pad", 30), cooled("z > 1e-6", 120)], [], 2),
    "Cold plate": Part(
        "Two bores and a copper insert", """
        Box(1) = {0, 0, 0, 60, 50, 16};
        Cylinder(2) = {18, -1, 6, 0, 52, 0, 3.5}; Cylinder(3) = {42, -1, 6, 0, 52, 0, 3.5};
        BooleanDifference(4) = {Volume{1}; Delete;}{Volume{2, 3}; Delete;};
        Box(5) = {15, 10, 12, 30, 30, 4};
        Rectangle(900) = {25, 20, 16, 10, 10};
        """ + IMPRINT + WHOLE + within("Surface", "pad", 25, 20, 16, 35, 30, 16)
        + within("Volume", "copper", 15, 10, 12, 45, 40, 16) + within("Surface", "bores", 10, 0, 2, 50, 50, 10),
        [power("pad", 100), cooled('group("bores")', 6000)], [['group("copper")', "390", "", "", ""]], 2),
    "Power module": Part(
        "A die on a spreader, a contact, and two screw holes", """
        Box(1) = {0, 0, 0, 50, 36, 6};
        Cylinder(2) = {6, 18, -1, 0, 0, 8, 2.5}; Cylinder(3) = {44, 18, -1, 0, 0, 8, 2.5};
        BooleanDifference(4) = {Volume{1}; Delete;}{Volume{2, 3}; Delete;};
        Box(5) = {13, 8, 6, 24, 20, 2}; Box(6) = {19, 13, 8, 8, 8, 1};
        BooleanFragments{Volume{:}; Delete;}{}
        """ + WHOLE + within("Volume", "copper", 13, 8, 6, 37, 28, 8) + within("Volume", "die", 19, 13, 8, 27, 21, 9)
        + within("Surface", "paste", 13, 8, 6, 37, 28, 6),
        [['group("paste")', "Contact", "", "20000"], cooled("z < 1e-6", 3000)],
        [['group("die")', "130", "", "", "60"], ['group("copper")', "390", "", "", ""]], 1.5),
}
HEATED = [["1", "2", "", "1e6", ""]]
ROUND_PARTS = {
    "Pipe": Part(
        "A thick wall", """
        Cylinder(1) = {0, 0, 0, 0, 0, 20, 20}; Cylinder(2) = {0, 0, 0, 0, 0, 20, 10};
        BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};
        """ + WHOLE, [cooled("1", 2000)], HEATED, 3),
    "Sphere": Part("Nothing flat", "Sphere(1) = {0, 0, 0, 20};\n" + WHOLE, [cooled("1", 2000)], HEATED, 5),
    "Elbow": Part(
        "A bent pipe with a round boss, curved all over", """
        Torus(1) = {0, 0, 0, 40, 18, Pi / 2}; Torus(2) = {0, 0, 0, 40, 9, Pi / 2}; Sphere(3) = {40, 40, 0, 12};
        BooleanUnion(4) = {Volume{1}; Delete;}{Volume{3}; Delete;};
        BooleanDifference(5) = {Volume{4}; Delete;}{Volume{2}; Delete;};
        """ + WHOLE,
        [["(sqrt(x^2 + y^2) - 0.04)^2 + z^2 < 0.0092^2 && min(x, y) > 1e-6", "Convection", "0", "3000"],
         cooled("1", 20)], [["1", "15", "", "1e6", ""]], 4),
}


def meshed(name, folder, scale=1.0, order=1):
    """The path of a mesh whose cells are `scale` times the usual size. A circle then has 12 / scale sides or more."""
    path = Path(folder) / f"{name.replace(' ', '_')}_{scale:g}_{order}.msh"
    part = {**PARTS, **ROUND_PARTS}[name]
    if not path.exists():
        path.with_suffix(".geo").write_text(f"""SetFactory("OpenCASCADE");
            {part.drawing}
            Mesh.MeshSizeMax = {part.size * scale};
            Mesh.ElementOrder = {order};
            Mesh.MeshSizeFromCurvature = {max(6, round(12 / scale))};
            Mesh.ScalingFactor = 0.001;
            """)
        subprocess.run(["gmsh", "-3", "-v", "2", "-o", path, path.with_suffix(".geo")], check=True)
    return path
