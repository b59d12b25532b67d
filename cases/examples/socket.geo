// A flanged socket for a 30 mm tube, in millimetres.
SetFactory("OpenCASCADE");
Box(1) = {-40, -25, 0, 80, 50, 8};
Cylinder(2) = {0, 0, 0, 0, 0, 45, 20};
Cylinder(3) = {0, 0, 8, 0, 0, 40, 15};
Cylinder(4) = {-30, 0, 0, 0, 0, 8, 4.25};
Cylinder(5) = {30, 0, 0, 0, 0, 8, 4.25};
BooleanUnion(6) = {Volume{1}; Delete;}{Volume{2}; Delete;};
BooleanDifference(7) = {Volume{6}; Delete;}{Volume{3:5}; Delete;};
Physical Surface("bore") = Surface In BoundingBox{-15.5, -15.5, 7.5, 15.5, 15.5, 45.5};
