(* Exact arithmetic that can be run: fractions, kept in lowest terms. *)
From Coq Require Export QArith_base.
From Splinecert Require Export Definitions.

Definition lowest_terms (a : Q) : Q :=
  let common := Z.gcd (Qnum a) (Zpos (Qden a)) in Qmake (Qnum a / common) (Z.to_pos (Zpos (Qden a) / common)).

#[export] Instance fractions : Arithmetic Q := {
  whole := inject_Z;
  add a b := lowest_terms (Qplus a b);
  subtract a b := lowest_terms (Qminus a b);
  multiply a b := lowest_terms (Qmult a b);
  reciprocal := Qinv;
  less a b := negb (Qle_bool b a) }.

#[export] Instance fraction_division : Division Q := fun a b => multiply a (reciprocal b).
