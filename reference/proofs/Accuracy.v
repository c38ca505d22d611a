(* The terms in which the error bounds are stated. *)
From Flocq Require Import Core.Core.
From Splinecert Require Export Kernels.
Local Open Scope R_scope.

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

(** Derivatives, in any format *)

Section Judge.
Context {F : Format}.
Implicit Types (a : Axis (T := number F)) (c : Z -> number F).

Definition reals_of {I} (c : I -> number F) (i : I) : R := real (c i).
Definition real_axis a : Axis := Build_Axis (reals_of (knots a)) (degree a) (span a) (order a) (real (point a)).

(* From the first knot of the active B-splines to their last, or 1 if that is more. *)
Definition width a : R := Rmax 1 (real (knots a (span a + degree a + 1)) - real (knots a (span a - degree a))).

(* The knots are finite, in order and not so far apart as to overflow, the point is in the span, and the order of the
   derivative is at most the degree. *)
Definition well_placed a : Prop :=
  let '(Build_Axis t n l r x) := a in
  is_span (reals_of t) l /\ (forall i, finite t[i]) /\ width a * smallest_normal F <= 1 /\
  finite x /\ real t[l] <= real x <= real t[l + 1] /\ (r <= n)%nat.

(* This allows degrees to 10 with 11 bits, and to 1023 with 24. *)
Definition enough_bits a : Prop := 16 * (INR (degree a) + 1) ^ 2 * roundoff F <= 1.

Definition error a c (result : number F) : R := Rabs (real result - curve (real_axis a) (reals_of c)).
Definition judges_S a c : R := curve_S (real_axis a) (reals_of c).
Definition judges_M a c : R := curve_M (real_axis a) (reals_of c).
Definition judges_floor a c : R := smallest_normal F * Rmax 1 (judges_M a c).
Definition tolerance a c (scale : R) : R := IZR (C_judge (degree a)) * roundoff F * scale + judges_floor a c.

(* A division by a wide gap can underflow where the result does not. These two rule that out: the first holds if
   the knots are of ordinary size or S is far above the floor, and the second if a coefficient is. *)
Definition basis_in_range a c : Prop :=
  8 * (INR (degree a) + 2) ^ 3 * width a ^ (order a + 1) * judges_floor a c <=
    judges_floor a c / roundoff F + judges_S a c.
Definition differences_in_range a c : Prop :=
  order a = 0%nat \/ smallest_normal F * width a ^ order a <= largest (real_axis a) (fun i => size (real c[i])).
End Judge.

(** The engine's derivatives, tensor products and weights *)

(* The sum of f over the listed axes, and the product of their n + 1. *)
Definition over (listed : list nat) (f : nat -> nat) : nat := list_sum (map f listed).
Definition terms (listed : list nat) (n : nat -> nat) : nat :=
  fold_right (fun v rest => (n v + 1) * rest)%nat 1%nat listed.

(* The constants of roundings.hpp and error_bound.hpp, for d axes of degrees n. *)
Definition K_row (row : Row) (d : nat) (n : nat -> nat) : nat :=
  match row with
  | triangles => 6 * n 0
  | horner_pieces => 3 * n 0 + 2
  | spaced _ => 17 * d
  | cubic _ => 22 * d
  | windows _ => over (seq 0 d) (fun v => 6 * n v + 1) + terms (seq 0 d) n
  end%nat.
Definition K_derivative (row : Row) (d : nat) (n r : nat -> nat) : nat :=
  K_row row d (fun v => n v - r v)%nat + 4 * over (seq 0 d) r + 2.
Definition K_engine (d : nat) (n : nat -> nat) : nat :=
  1 + over (seq 0 d) (fun v => 6 * n v + 2)%nat + terms (seq 0 d) n.
Definition K_weights (d : nat) (n : nat -> nat) (k : Orders) : nat :=
  (list_sum k + 1) * (2 * K_engine d n + length (below k) + 2 * list_sum k + 5).

Section Engine.
Variables (d : nat) (axis : nat -> Axis (T := double)).

Definition degrees (v : nat) : nat := degree (axis v).
Definition orders (v : nat) : nat := order (axis v).
Definition is_active (index : nat -> Z) : Prop := forall v, (span (axis v) - degrees v <= index v <= span (axis v))%Z.
Definition at_most (M : R) (c : Coefficients) : Prop := forall index, is_active index -> Rabs (real (c index)) <= M.

(* As `within_range e`, along each axis; and K is at most 2^20, which allows thousands of variables. *)
Definition axes_in_range (e : Z) : Prop :=
  (1 <= d)%nat /\ (K_engine d degrees <= 2 ^ 20)%Z /\
  forall v, (v < d)%nat -> let '(Build_Axis t n l r x) := axis v in
    nondecreasing (reals_of t) /\ (forall i, finite t[i] /\ Rabs (real t[i]) <= power_of_two e) /\
    power_of_two (- e) <= real t[l + 1] - real t[l] /\
    finite x /\ real t[l] <= real x <= real t[l + 1] /\ (r <= n <= 25)%nat.

Definition equally_spaced (a : Axis (T := double)) : Prop :=
  let '(Build_Axis t _ l _ _) := a in
  forall i, (-2 <= i <= 3)%Z -> real t[l + i] = real t[l] + IZR i * real (subtract t[l + 1] t[l]).

(* What the engine asks of the axes and the coefficients before it takes this row. *)
Definition takes (row : Row) (c : Coefficients) : Prop :=
  let e := match row with horner_pieces => 900 | _ => 1000 end%Z in
  axes_in_range e /\ (forall index, is_active index -> finite (c index)) /\ at_most (power_of_two e) c /\
  match row with
  | triangles => d = 1%nat
  | horner_pieces => d = 1%nat /\ (1 <= degrees 0)%nat
  | spaced _ => forall v, (v < d)%nat -> degrees v = 3%nat /\ equally_spaced (axis v)
  | cubic _ => forall v, (v < d)%nat -> degrees v = 3%nat
  | windows _ => True
  end.

(* The most by which the derivative enlarges an error: the product of max(1, 2 n / h)^r, for spans of length h. *)
Definition axis_gain (a : Axis (T := double)) : R :=
  Rmax 1 (2 * INR (degree a) / (real (knots a (span a + 1)) - real (knots a (span a)))).
Definition gain : R := product (map (fun v => axis_gain (axis v) ^ orders v) (seq 0 d)).

Definition exact (c : (nat -> Z) -> R) : R := tensor d (fun v => real_axis (axis v)) c.
Definition exact_S (c : (nat -> Z) -> R) : R := tensor_S d (fun v => real_axis (axis v)) c.
End Engine.

(* The same for a derivative, whose coefficients are the differences. *)
Definition takes_differences join (d : nat) (axis : nat -> Axis) (row : Row) (c : Coefficients) : Prop :=
  axes_in_range d axis 1000 /\ takes d (fun v => lowered (axis v)) row (all_differenced join axis (seq 0 d) c).

(* With weights, for the derivative of orders k. The engine has scaled them by a power of two, so that they lie from
   `least` to `ratio` times that. Each derivative of A and of w up to those orders takes its row. *)
Definition takes_weights join (d : nat) (axis : nat -> Axis) (row : Orders -> Row) (c w : Coefficients) (k : Orders)
                         (least ratio : R) : Prop :=
  1 <= least /\ ratio <= power_of_two 40 /\ (forall j, is_active axis j -> least <= real (w j) <= ratio * least) /\
  (list_sum k <= 25)%nat /\ (K_weights d (degrees axis) k <= 2 ^ 22)%Z /\
  finite (engine_part join row d axis w (none k)) /\
  forall j, In j (below k) -> vanishes_at d axis j = false ->
    takes_differences join d (at_orders axis j) (row j) (fun index => multiply (w index) (c index)) /\
    takes_differences join d (at_orders axis j) (row j) w.

Definition gain_with_weights (d : nat) (axis : nat -> Axis) (k : Orders) (ratio : R) : R :=
  ratio * gain d (at_orders axis k) * (2 * INR (list_sum k) * ratio) ^ list_sum k.

(* Within K u S of the exact value, and a floor that is 7/8 of the engine's. *)
Definition is_within (K : nat) (S magnified exact : R) (result : double) : Prop :=
  Rabs (real result - exact) <= INR K * u * S + 7 / 8 * least_normal * magnified.
