(* A derivative as a spline of lower degree, and the scales S and M against which its error is measured. *)
From Splinecert Require Export Definitions.

Section Scales.
Context {T : Type} {arithmetic : Arithmetic T} {division : Division T}.
Local Open Scope any_scope.

Definition slope (n : nat) (lo hi difference : T) : T := whole n * difference // (hi - lo).

(* With `subtract` for `join`, the coefficients of the r-th derivative. With `add`, each difference becomes a sum. *)
Fixpoint differences (join : T -> T -> T) (r : nat) (t : Z -> T) (n : nat) (c : Z -> T) : Z -> T :=
  match r with
  | O => c
  | S q => differences join q t (pred n) (stored (fun i => slope n t[i] t[i + n] (join c[i] c[i - 1])))
  end.

Definition differenced (join : T -> T -> T) (a : Axis) : (Z -> T) -> Z -> T :=
  differences join (order a) (knots a) (degree a).

(* The axis on which those coefficients make the derivative. *)
Definition lowered (a : Axis (T := T)) : Axis := Build_Axis (knots a) (degree a - order a) (span a) 0 (point a).

Definition size (x : T) : T := if x <? 0 then 0 - x else x.

(* The largest of the active terms, if they are not negative. *)
Definition largest (a : Axis (T := T)) (c : Z -> T) : T :=
  fold_right (fun i most => if most <? c[i] then c[i] else most) 0 (active (degree a) (span a)).

(* For a curve: the derivative that the axis asks for, and its scales. *)
Definition curve (a : Axis) (c : Z -> T) : T := derivative (order a) (knots a) (degree a) (span a) c (point a).
Definition curve_S (a : Axis) (c : Z -> T) : T := curve (lowered a) (differenced add a (fun i => size c[i])).
Definition curve_M (a : Axis) (c : Z -> T) : T :=
  largest a (fun i => size c[i]) * largest (lowered a) (differenced add a (fun _ => 1)).

(* Differences along each of the listed axes, the first one first. *)
Fixpoint all_differenced (join : T -> T -> T) (axis : nat -> Axis) (listed : list nat) (c : (nat -> Z) -> T) :=
  match listed with
  | nil => c
  | v :: rest =>
      all_differenced join axis rest (fun index => differenced join (axis v) (fun i => c (moved index v i)) (index v))
  end.

(* For a tensor product over the axes 0 .. d - 1: the derivative that they ask for, and S. *)
Definition tensor (d : nat) (axis : nat -> Axis) (c : (nat -> Z) -> T) : T :=
  sum_out axis (seq 0 d) c (fun v => span (axis v)).
Definition tensor_S (d : nat) (axis : nat -> Axis) (c : (nat -> Z) -> T) : T :=
  tensor d (fun v => lowered (axis v)) (all_differenced add axis (seq 0 d) (fun index => size (c index))).
End Scales.
