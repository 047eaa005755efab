// A window in GetDP, with a block of one exported material. getdp_run.py meshes it, and sets
// Freq, MuCore and PlanarLength, which is 0 about an axis.
Include "material.pro";

Group {
  Air = Region[1]; Core = Region[2]; Coil = Region[3]; Boundary = Region[4];
  Domain = Region[{Air, Core, Coil}];
}

Function {
  nu[Air] = 1 / (4e-7 * Pi);
  nu[Core] = 1 / (4e-7 * Pi * MuCore);
  nu[Coil] = winding_nu[];
  j[] = Vector[0, 0, 1 / winding_area];  // 1 A in each turn
  Length = PlanarLength ? PlanarLength : 2 * Pi;
}

Constraint { { Name Fixed; Case { { Region Boundary; Value 0; } } } }

Jacobian {
  { Name Volume; Case {
    If (PlanarLength) { Region All; Jacobian Vol; } Else { Region All; Jacobian VolAxiSqu; } EndIf
  } }
}

Integration { { Name Gauss7; Case { { Type Gauss; Case { { GeoElement Triangle; NumberOfPoints 7; } } } } } }

FunctionSpace {
  { Name Potential; Type Form1P;
    BasisFunction {
      { Name first; NameOfCoef a1; Function BF_PerpendicularEdge; Support Domain; Entity NodesOf[All]; }
      { Name second; NameOfCoef a2; Function BF_PerpendicularEdge_2E; Support Domain; Entity EdgesOf[All]; }
    }
    Constraint {
      { NameOfCoef a1; EntityType NodesOf; NameOfConstraint Fixed; }
      { NameOfCoef a2; EntityType EdgesOf; NameOfConstraint Fixed; }
    }
  }
}

Formulation {
  { Name Field; Type FemEquation;
    Quantity { { Name a; Type Local; NameOfSpace Potential; } }
    Equation {
      Integral { [ nu[] * Dof{d a}, {d a} ]; In Domain; Jacobian Volume; Integration Gauss7; }
      Integral { [ -j[], {a} ]; In Coil; Jacobian Volume; Integration Gauss7; }
    }
  }
}

Resolution {
  { Name Field;
    System { { Name S; NameOfFormulation Field; Type ComplexValue; Frequency Freq; } }
    Operation { Generate[S]; Solve[S]; }
  }
}

PostProcessing {
  { Name Field; NameOfFormulation Field;
    Quantity {
      { Name Z; Value { Integral {
        [ Length * (Dt[{a}] + winding_rho[] * j[]) * j[] ]; In Coil; Jacobian Volume; Integration Gauss7;
      } } }
    }
  }
}

PostOperation {
  { Name Impedance; NameOfPostProcessing Field;
    Operation { Print[ Z[Coil], OnGlobal, Format Table, File "impedance.txt" ]; }
  }
}
