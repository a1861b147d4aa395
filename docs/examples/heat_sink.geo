// A finned heat sink, in metres, with details at three scales: the base and fins (tens of millimetres), two bolt
// holes (4 mm), and a sensor pocket and groove (about 1 mm). heat_sink_mesh.py turns it into heat_sink.vtu.
SetFactory("OpenCASCADE");

mm = 0.001;
width = 60 * mm;
depth = 40 * mm;
base = 6 * mm;
fin_height = 22 * mm;
fin_thickness = 2.5 * mm;
fins = 6;
flange = 9 * mm;
pad = 10 * mm;  // Half the side of the heated square under the base.
pad_height = 1.5 * mm;

Box(1) = {-width / 2, -depth / 2, 0, width, depth, base};
Box(2) = {-pad, -pad, -pad_height, 2 * pad, 2 * pad, pad_height};
pitch = (width - 2 * flange - fin_thickness) / (fins - 1);
For i In {0 : fins - 1}
  Box(10 + i) = {-width / 2 + flange + i * pitch, -depth / 2, base, fin_thickness, depth, fin_height};
EndFor
BooleanUnion(20) = { Volume{1}; Delete; }{ Volume{2, 10 : 9 + fins}; Delete; };

For side In {0 : 1}
  Cylinder(30 + side) = {(2 * side - 1) * (width - flange) / 2, 0, -mm, 0, 0, base + 2 * mm, 2 * mm};
EndFor
Cylinder(32) = {0, -depth / 2 - mm, base / 2, 0, 5 * mm, 0, 0.6 * mm};
Box(33) = {-0.4 * mm, -depth / 2 - mm, -mm, 0.8 * mm, 7 * mm, 1.6 * mm};
BooleanDifference(40) = { Volume{20}; Delete; }{ Volume{30 : 33}; Delete; };

e = 0.01 * mm;
heated() = Surface In BoundingBox{-1, -1, -pad_height - e, 1, 1, -pad_height + e};
cooled() = Surface In BoundingBox{-1, -1, base - e, 1, 1, 1};
other() = Surface{:};
other() -= {heated(), cooled()};
// The ends of the fins are one surface with the front and back of the base.
ends() = Surface In BoundingBox{-1, -depth / 2 - e, -1, 1, -depth / 2 + e, 1};
ends() += Surface In BoundingBox{-1, depth / 2 - e, -1, 1, depth / 2 + e, 1};
other() -= {ends()};
Physical Surface("base", 1) = {heated()};
Physical Surface("fins", 2) = {cooled(), ends()};
Physical Surface("other", 3) = {other()};
Physical Volume("aluminium", 10) = {40};

Field[1] = Distance;
Field[1].SurfacesList = {Surface In BoundingBox{-mm, -depth / 2 - e, -e, mm, -depth / 2 + 7 * mm, base}};
Field[1].NumPointsPerCurve = 40;
Field[2] = Threshold;
Field[2].InField = 1;
Field[2].SizeMin = 0.25 * mm;
Field[2].SizeMax = 1.3 * mm;
Field[2].DistMin = 0.2 * mm;
Field[2].DistMax = 3 * mm;
Background Field = 2;
Mesh.MeshSizeMax = 1.3 * mm;
Mesh.MeshSizeFromCurvature = 20;
Mesh.MeshSizeExtendFromBoundary = 0;
