(* IEEE 754 binary arithmetic in any format, as Flocq defines it: with subnormals, signed zeros and infinities.
   Every operation rounds to nearest, ties to even. *)
From Flocq Require Import Core.Core IEEE754.BinarySingleNaN.
From Splinecert Require Export Definitions.

(* Finite numbers have this many bits, and are below 2^range. *)
Record Format := { bits : Z; range : Z; has_bits :> Prec_gt_0 bits; has_range :> Prec_lt_emax bits range }.
#[export] Existing Instances has_bits has_range.

Definition binary32 : Format := Build_Format 24 128 eq_refl eq_refl.
Definition binary64 : Format := Build_Format 53 1024 eq_refl eq_refl.

Notation power_of_two e := (bpow radix2 e) (only parsing).
Definition roundoff (F : Format) : R := power_of_two (- bits F).
Definition smallest_normal (F : Format) : R := power_of_two (2 - range F).

Definition number (F : Format) : Set := binary_float (bits F) (range F).
Notation double := (number binary64).

(* m 2^e, rounded *)
Definition make (F : Format) (m e : Z) : number F := binary_normalize _ _ F F mode_NE m e false.

Section Operations.
Context {F : Format}.

Definition real (a : number F) : R := B2R a.
Definition finite (a : number F) : Prop := is_finite a = true.
Definition negate (a : number F) : number F := Bopp a.
Definition magnitude (a : number F) : number F := Babs a.
Definition fused_multiply_add (a b c : number F) : number F := Bfma mode_NE a b c.

#[export] Instance floats : Arithmetic (number F) := {
  whole m := make F m 0;
  add := Bplus mode_NE; subtract := Bminus mode_NE; multiply := Bmult mode_NE;
  reciprocal a := Bdiv mode_NE (make F 1 0) a;
  less := Bltb }.

#[export] Instance float_division : Division (number F) := Bdiv mode_NE.
End Operations.
