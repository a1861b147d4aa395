// A chip under a finned sink, in millimetres. gmsh -0 cooler.geo writes cooler.step.
// Gmsh cannot name the two solids there, so their PRODUCT entries are then changed to 'chip' and 'sink'.
SetFactory("OpenCASCADE");

Box(1) = {-5, -5, 0, 10, 10, 1};
Box(2) = {-20, -20, 1, 40, 40, 4};
For i In {0 : 4}
  Box(3 + i) = {-20 + 9.5 * i, -20, 5, 2, 40, 16};
EndFor
BooleanUnion(8) = { Volume{2}; Delete; }{ Volume{3 : 7}; Delete; };
Save "cooler.step";
