// A chip under a finned sink, with a thin interface layer between them. Lengths are in metres.
// gmsh -3 chip.geo makes chip.msh.
SetFactory("OpenCASCADE");

mm = 0.001;
chip = 10 * mm;
chip_height = 0.7 * mm;
layer_height = 0.1 * mm;
base = 40 * mm;
base_height = 4 * mm;
fins = 5;
fin_width = 2 * mm;
fin_height = 16 * mm;
slack = 0.01 * mm;

// The chip stands on z = 0.
bottom = chip_height + layer_height;
Box(1) = {-base / 2, -base / 2, bottom, base, base, base_height};
For i In {0 : fins - 1}
  Box(2 + i) = {-base / 2 + i * (base - fin_width) / (fins - 1), -base / 2, bottom + base_height,
                fin_width, base, fin_height};
EndFor
BooleanUnion(100) = { Volume{1}; Delete; }{ Volume{2 : fins + 1}; Delete; };

// The chip's outline is drawn on the sink, so that all three share their nodes.
outline = news;
Rectangle(outline) = {-chip / 2, -chip / 2, bottom, chip, chip};
BooleanFragments{ Volume{100}; Delete; }{ Surface{outline}; Delete; }
sink() = Volume{:};
seat() = Surface In BoundingBox{-chip / 2 - slack, -chip / 2 - slack, bottom - slack,
                                chip / 2 + slack, chip / 2 + slack, bottom + slack};
air() = Surface{:};
air() -= seat();

// Extrusion stacks the flat tetrahedra of the thin parts in columns.
layer() = Extrude{0, 0, -layer_height}{ Surface{seat(0)}; Layers{1}; };
die() = Extrude{0, 0, -chip_height}{ Surface{layer(0)}; Layers{2}; };

Physical Volume("chip") = {die(1)};
Physical Volume("interface") = {layer(1)};
Physical Volume("sink") = {sink()};
Physical Surface("air") = {air()};

Mesh.MeshSizeMax = 3.6 * mm;
MeshSize{ PointsOf{ Surface{seat()}; } } = 1 * mm;
Mesh.MshFileVersion = 4.1;
