// One slot pitch of a stator, unrolled, above its air gap and a strip of rotor. Lengths in mm.
// The slot has parallel sides, a tapered wedge and a narrow opening, and holds two coil sides.
SetFactory("OpenCASCADE");

pitch = 14; width = 7.2; depth = 21.6; opening = 2; lip = 1; wedge = 1.5; liner = 0.3;
gap = 0.6; yoke = 7; rotor = 6;
bottom = lip + wedge;

Point(1) = {-opening / 2, 0, 0};
Point(2) = {opening / 2, 0, 0};
Point(3) = {opening / 2, lip, 0};
Point(4) = {width / 2, bottom, 0};
Point(5) = {width / 2, bottom + depth, 0};
Point(6) = {-width / 2, bottom + depth, 0};
Point(7) = {-width / 2, bottom, 0};
Point(8) = {-opening / 2, lip, 0};
For i In {1:8}
  Line(i) = {i, i % 8 + 1};
EndFor
Curve Loop(1) = {1:8};
Plane Surface(1) = {1};

side = (depth - 4 * liner) / 2;
Rectangle(2) = {-width / 2 + liner, bottom + liner, 0, width - 2 * liner, side};
Rectangle(3) = {-width / 2 + liner, bottom + 3 * liner + side, 0, width - 2 * liner, side};
Rectangle(4) = {-pitch / 2, 0, 0, pitch, bottom + depth + yoke};
Rectangle(5) = {-pitch / 2, -gap, 0, pitch, gap};
Rectangle(6) = {-pitch / 2, -gap - rotor, 0, pitch, rotor};
BooleanDifference(7) = {Surface{4}; Delete;}{Surface{1};};
BooleanDifference(8) = {Surface{1}; Delete;}{Surface{2, 3};};
BooleanFragments{Surface{2, 3, 5, 6, 7, 8}; Delete;}{}

Physical Surface("air") = {5, 8};
Physical Surface("stator") = {7};
Physical Surface("rotor") = {6};
Physical Surface("near") = {2};
Physical Surface("far") = {3};

// The flux closes round the slot, so none leaves the slot pitch.
Physical Curve("outer") = CombinedBoundary{Surface{:};};
