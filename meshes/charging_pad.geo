// Two wireless-charging coils facing each other, each on a ferrite disc. Lengths in mm; x = 0 is the axis.
SetFactory("OpenCASCADE");

distance = 5;  // between the coils' faces
far = 400;     // where the air ends

Rectangle(1) = {10, -1.2, 0, 12, 1.2};
Rectangle(2) = {0, -3.9, 0, 25, 2.5};
Rectangle(3) = {9, distance, 0, 9.6, 0.8};
Rectangle(4) = {0, distance + 1, 0, 21, 0.8};

Disk(5) = {0, 0, 0, far};
Rectangle(6) = {-2 * far, -2 * far, 0, 2 * far, 4 * far};
BooleanDifference(7) = {Surface{5}; Delete;}{Surface{6}; Delete;};
BooleanDifference(8) = {Surface{7}; Delete;}{Surface{1:4};};
BooleanFragments{Surface{1:4, 8}; Delete;}{}

Physical Surface("transmitter") = {1};
Physical Surface("receiver") = {3};
Physical Surface("ferrite") = {2, 4};
Physical Surface("air") = {8};
Physical Curve("outer") = CombinedBoundary{Surface{:};};
