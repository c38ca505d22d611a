(* Turns the definitions into OCaml, for the tests that tie them to the C++. It needs none of the proofs. *)
From Coq Require Import ExtrOcamlBasic ExtrOcamlZBigInt.
From Splinecert Require Import Accuracy Fractions.

(* Beyond the standard library's use of GMP for integers, only these are replaced, each for speed. *)
Extract Constant stored => "fun sequence ->
  let known = Hashtbl.create 16 in
  fun i -> match Hashtbl.find_opt known i with
    | Some term -> term
    | None -> let term = sequence i in Hashtbl.add known i term; term".
Extract Constant Z.gcd => "Big_int_Z.gcd_big_int".

Extraction "extracted.ml"
  fractions B piece sum_out inserted_knots inserted_coefficients
  doubles make_double negate de_boor on_piece K_triangle K_horner C_judge floor_proved floor_judge.
