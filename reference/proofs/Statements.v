(* All that is proved. Definitions.v, Engine.v and Accuracy.v define the terms, and nothing in lemmas/ need be read.

   t is the knots, c the coefficients, n the degree and l a span. `is_span t l` says that the knots do not decrease
   and that t[l] < t[l+1]. Each Example applies its theorem to the sample, with every hypothesis met. *)
From Splinecert Require Import Sample Fractions Definitions Engine Accuracy.
From Splinecert Require Theory TriangleBound HornerBound Embedding Corollaries.
From Coq Require Import Permutation.
Local Open Scope R_scope.
Implicit Types (t c : Z -> R) (n : nat) (l i : Z) (x : R).

(* The sample is a cubic with a double knot, on its span 5, which is [1, 4]. *)
Example the_sample : after knot (-1) 10 = map IZR (0 :: 0 :: 0 :: 0 :: 1 :: 1 :: 4 :: 4 :: 4 :: 4 :: nil)%Z /\
                     after coefficient (-1) 6 = map IZR (0 :: -1 :: 2 :: -3 :: 4 :: -5 :: nil)%Z /\
                     spline knot 3 5 coefficient 2 = - 11 / 27.
Proof. exact sample_values. Qed.

(** The B-splines *)

Theorem local_support : forall t n x i, nondecreasing t -> x < t[i] \/ t[i + n + 1] <= x -> B t n x i = 0.
Proof. exact Corollaries.local_support. Qed.
Example local_support_example := local_support knot 3 2 1 ordered past_a_support.

Theorem non_negativity : forall t n x i, nondecreasing t -> 0 <= B t n x i.
Proof. exact Corollaries.non_negativity. Qed.
Example non_negativity_example := non_negativity knot 3 2 4 ordered.

Theorem partition_of_unity : forall t n l x, nondecreasing t -> t[l] <= x < t[l + 1] -> sum (l - n) l (B t n x) = 1.
Proof. exact Corollaries.partition_of_unity. Qed.
Example partition_of_unity_example := partition_of_unity knot 3 5 2 ordered inside.

(* So `spline t n l c`, of which the rest speaks, is the sum of c_i B_i over any range that holds the active ones. *)
Theorem pieces : forall t n l c x (a b : Z), nondecreasing t -> t[l] <= x < t[l + 1] -> (a <= l - n /\ l <= b)%Z ->
  sum a b (fun i => c[i] * B t n x i) = spline t n l c x.
Proof. exact Corollaries.pieces. Qed.
Example pieces_example := pieces knot 3 5 coefficient 2 0 5 ordered inside all_active.

(** Marsden's identity *)

(* The coefficients are (t[i+1] - tau) ... (t[i+n] - tau). *)
Theorem marsden : forall t n l x tau, is_span t l ->
  spline t n l (fun i => product (after (fun j => t[j] - tau) i n)) x = (x - tau) ^ n.
Proof. exact Theory.marsden. Qed.
Example marsden_example := marsden knot 3 5 2 7 spanned.

Theorem polynomial_reproduction : forall t n l x (a : Z -> R), is_span t l ->
  spline t n l (fun i => sum 0 n (fun k => symmetric_sum k (after t i n) * (a[k] / IZR (choose n k)))) x =
  sum 0 n (fun k => a[k] * x ^ Z.to_nat k).
Proof. exact Theory.reproduction. Qed.
Example polynomial_reproduction_example := polynomial_reproduction knot 3 5 2 IZR spanned.

Theorem local_independence : forall t n l c a b, is_span t l -> a < b ->
  (forall x, a < x < b -> spline t n l c x = 0) -> forall i, (l - n <= i <= l)%Z -> c[i] = 0.
Proof. exact Corollaries.local_independence. Qed.
Example local_independence_example :=
  local_independence knot 3 5 zero_on_the_span 1 4 spanned (proj2 spanned) vanishes 4 active.

(** Algorithms, in exact arithmetic *)

Theorem de_boor_is_the_sum : forall t n l c x, is_span t l -> t[l] <= x <= t[l + 1] ->
  triangle t n l c x = spline t n l c x /\ de_boor t n l c x = spline t n l c x.
Proof. exact Corollaries.de_boor_is_the_sum. Qed.
Example de_boor_is_the_sum_example := de_boor_is_the_sum knot 3 5 coefficient 2 spanned on_the_span.

(* `derivative 0` is `spline`, and `derivable_pt_lim f x d` says that the difference quotients of f at x tend to d. *)
Theorem derivative_formula : forall t n l c x (r : nat), is_span t l ->
  derivable_pt_lim (derivative r t n l c) x (derivative (r + 1) t n l c x).
Proof. exact Corollaries.derivative_formula. Qed.
Example derivative_formula_example := derivative_formula knot 3 5 coefficient 2 1 spanned.

Theorem knot_insertion : forall t n c (m : Z) z l x (a b : Z), nondecreasing t -> t[m] <= z <= t[m + 1] ->
  t[l] <= x < t[l + 1] -> (a <= l - n /\ l <= b)%Z ->
  nondecreasing (inserted_knots t m z) /\
  sum a (b + 1) (fun i => inserted_coefficients t n c m z i * B (inserted_knots t m z) n x i) =
  sum a b (fun i => c[i] * B t n x i).
Proof. exact Corollaries.knot_insertion. Qed.
Example knot_insertion_example := knot_insertion knot 3 coefficient 5 2 5 2 0 5 ordered on_the_span inside all_active.

(* The same piece by piece, which takes in derivatives and limits from the left. *)
Theorem knot_insertion_by_pieces : forall t n c (m : Z) z l x, nondecreasing t -> t[m] <= z <= t[m + 1] ->
  inserted_knots t m z l < inserted_knots t m z (l + 1) ->
  spline (inserted_knots t m z) n l (inserted_coefficients t n c m z) x =
  spline t n (if l <=? m then l else l - 1)%Z c x.
Proof. exact Theory.insertion. Qed.
Example knot_insertion_by_pieces_example :=
  knot_insertion_by_pieces knot 3 coefficient 5 2 6 3 ordered on_the_span (proj2 inside).

(* A surface, with the knots s, degree m and span k along y. *)
Theorem tensor_product : forall t n l x (s : Z -> R) (m : nat) (k : Z) y (d : Z -> Z -> R),
  let total := sum (l - n) l (fun i => sum (k - m) k (fun j => d i j * piece s m k y j * piece t n l x i)) in
  spline t n l (fun i => spline s m k (fun j => d i j) y) x = total /\
  spline s m k (fun j => spline t n l (fun i => d i j) x) y = total.
Proof. exact Theory.two_axes. Qed.
Example tensor_product_example := tensor_product knot 3 5 2 knot 2 3 (1 / 2) (fun i j => IZR (i * j)).

(* Any number of axes, each with a derivative of any order. *)
Theorem axes_in_any_order : forall (axis : nat -> Axis (T := R)) d listed reordered index,
  Permutation listed reordered -> sum_out axis listed d index = sum_out axis reordered d index.
Proof. exact Corollaries.axes_in_any_order. Qed.
Example axes_in_any_order_example :=
  axes_in_any_order (fun v => Build_Axis knot 3 5 v 2) (fun index => IZR (index 0%nat * index 2%nat)) _ _ (fun _ => 0%Z)
                    (Permutation_rev (0 :: 1 :: 2 :: nil)%nat).

(** Error bounds, in IEEE 754 doubles *)

(* Every degree. The hypothesis on n only keeps the bound itself from overflow. *)
Theorem triangle_bound_for_every_degree : forall input, let n := n_ input in let M := M_ input in
  within_range 1000 input -> (1 + u) ^ (6 * n) * (1 + 2 * least_normal) ^ n * (1 + M) <= power_of_two 1023 ->
  finite (by_triangle input) /\
  Rabs (real (by_triangle input) - exact_value input) <=
    ((1 + u) ^ (6 * n) - 1) * (scale_S input + ((1 + 2 * least_normal) ^ n - 1) * (1 + M)).
Proof. exact TriangleBound.triangle_any_degree. Qed.
Example triangle_bound_for_every_degree_example := triangle_bound_for_every_degree sample in_wide_range far_from_overflow.

Theorem triangle_bound : forall input, within_range 1000 input -> (n_ input <= 1000000)%Z ->
  accurate (K_triangle (n_ input)) floor_proved input (by_triangle input).
Proof. exact TriangleBound.triangle_accurate. Qed.
Example triangle_bound_example := triangle_bound sample in_wide_range under_a_million.

Theorem horner_bound : forall input, within_range 900 input -> (1 <= n_ input <= 25)%nat ->
  accurate (K_horner (n_ input)) floor_proved input (by_horner input).
Proof. exact HornerBound.horner_accurate. Qed.
Example horner_bound_example := horner_bound sample in_narrow_range at_most_25.

(* Both K are within the judge's C, so the grade `componentwise` admits both ways. *)
Theorem triangle_is_componentwise : forall input, within_range 1000 input -> (n_ input <= 1000000)%Z ->
  (K_triangle (n_ input) <= C_judge (n_ input))%Z /\ accurate (C_judge (n_ input)) floor_judge input (by_triangle input).
Proof. exact Corollaries.triangle_is_componentwise. Qed.
Example triangle_is_componentwise_example := triangle_is_componentwise sample in_wide_range under_a_million.

Theorem horner_is_componentwise : forall input, within_range 900 input -> (1 <= n_ input <= 25)%nat ->
  (K_horner (n_ input) <= C_judge (n_ input))%Z /\ accurate (C_judge (n_ input)) floor_judge input (by_horner input).
Proof. exact Corollaries.horner_is_componentwise. Qed.
Example horner_is_componentwise_example := horner_is_componentwise sample in_narrow_range at_most_25.

(** The fractions on which the tests run the definitions *)

(* They give the real numbers of the theorems. Q2R takes a fraction to its value. *)
Theorem fractions_give_the_same : forall (s d : Z -> Q) n l (y : Q) i (r : nat),
  let t i := Q2R s[i] in let c i := Q2R d[i] in let x := Q2R y in
  Q2R (B s n y i) = B t n x i /\ Q2R (piece s n l y i) = piece t n l x i /\
  Q2R (derivative r s n l d y) = derivative r t n l c x /\
  Q2R (inserted_coefficients s n d l y i) = inserted_coefficients t n c l x i.
Proof. exact Corollaries.fractions_give_the_same. Qed.
Example fractions_give_the_same_example := fractions_give_the_same inject_Z inject_Z 3 5 (11 # 2) 4 1.

Theorem fractions_sum_out_the_same : forall (axis : nat -> Axis (T := Q)) listed d index,
  let in_reals a := Build_Axis (fun i => Q2R (knots a i)) (degree a) (span a) (order a) (Q2R (point a)) in
  Q2R (sum_out axis listed d index) = sum_out (fun v => in_reals (axis v)) listed (fun j => Q2R (d j)) index.
Proof. exact Embedding.keeps_sum_out. Qed.
Example fractions_sum_out_the_same_example :=
  fractions_sum_out_the_same (fun v => Build_Axis inject_Z 3 5 v (11 # 2)) (0 :: 1 :: nil)%nat
                             (fun j => inject_Z (j 0%nat * j 1%nat)) (fun _ => 0%Z).
