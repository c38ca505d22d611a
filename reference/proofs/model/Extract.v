(* Turns the definitions into OCaml, for the tests that tie them to the C++. It needs none of the proofs. *)
From Coq Require Import ExtrOcamlBasic ExtrOcamlZBigInt.
From Splinecert Require Import Accuracy Forms Fractions.

(* Beyond the standard library's use of GMP for integers, only these are replaced, each for speed. *)
Extract Inlined Constant cached => "Quick.cached".
Extract Inlined Constant stored => "Quick.cached".
Extract Inlined Constant Z.gcd => "Quick.gcd".
Extract Inlined Constant SpecFloat.digits2_pos => "Quick.count_bits".
Extract Inlined Constant Zpower.shift_pos => "Quick.shift".

Extraction "extracted.ml"
  fractions fraction_division B piece sum_out inserted_knots inserted_coefficients
  curve_S curve_M tensor_S quotient quotient_S on_cell lower_half upper_half raised elevated integrated
  floats binary32 binary64 make negate magnitude de_boor on_piece basis_terms in_turn fused_in_turn by_steps
  engine with_weights printed_bound
  K_triangle K_horner C_judge floor_proved floor_judge K_row K_engine K_weights.
