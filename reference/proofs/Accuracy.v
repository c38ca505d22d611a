(* The terms in which the error bounds are stated. *)
From Flocq Require Import Core.Core.
From Splinecert Require Export Engine.
Local Open Scope R_scope.

Notation power_of_two e := (bpow radix2 e) (only parsing).
Definition u : R := power_of_two (-53).
Definition least_normal : R := power_of_two (-1022).

(* The constants for a curve of degree n: those that are proved, and the judge's. *)
Definition K_triangle (n : Z) : Z := 6 * n + 1.
Definition K_horner (n : Z) : Z := 3 * n + 2.
Definition C_judge (n : Z) : Z := 8 * (n + 1) + (n + 1).

(* The exponents of the floor for underflow: the one that is proved, and the judge's. *)
Definition floor_proved : Z := -1023.
Definition floor_judge : Z := -1022.

(* A curve and a point of its span l, in doubles. M bounds the active coefficients. *)
Record Input := { t_ : Z -> double; n_ : nat; l_ : Z; c_ : Z -> double; x_ : double; M_ : R }.

(* All is finite, at most 2^e in size, and the span is at least 2^-e wide. *)
Definition within_range (e : Z) '(Build_Input t n l c x M) : Prop :=
  nondecreasing (fun i => real t[i]) /\
  (forall i, finite t[i] /\ Rabs (real t[i]) <= power_of_two e) /\
  power_of_two (- e) <= real t[l + 1] - real t[l] /\
  (forall i, (l - n <= i <= l)%Z -> finite c[i] /\ Rabs (real c[i]) <= M) /\ M <= power_of_two e /\
  finite x /\ real t[l] <= real x <= real t[l + 1].

Definition by_triangle '(Build_Input t n l c x _) : double := de_boor t n l c x.
Definition by_horner '(Build_Input t n l c x _) : double := on_piece t n l c x.

(* The exact value, and S: the same with |c_i| for c_i. *)
Definition exact_value '(Build_Input t n l c x _) : R :=
  spline (fun i => real t[i]) n l (fun i => real c[i]) (real x).
Definition scale_S '(Build_Input t n l c x _) : R :=
  spline (fun i => real t[i]) n l (fun i => Rabs (real c[i])) (real x).

(* The result is finite, and within K u S of the exact value, with a floor for underflow. *)
Definition accurate (K floor : Z) (input : Input) (result : double) : Prop :=
  finite result /\
  Rabs (real result - exact_value input) <= IZR K * u * scale_S input + power_of_two floor * Rmax 1 (M_ input).
