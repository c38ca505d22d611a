(* All that is proved. The other files of this folder define the terms, and nothing in lemmas/ need be read.

   t is the knots, c the coefficients, n the degree and l a span. `is_span t l` says that the knots do not decrease
   and that t[l] < t[l+1]. Each Example applies its theorem to the sample, with every hypothesis met. *)
From Splinecert Require Import Sample MachineSample Fractions Forms Accuracy.
From Splinecert Require Theory TriangleBound HornerBound Embedding Subdivision.
From Splinecert Require Basis NoFalseAlarm EngineBound WeightsBound Corollaries.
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
  local_independence knot 3 5 zero_on_the_span 1 4 spanned (proj2 spanned) vanishes 4 one_active.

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

(* With weights w: Leibniz's rule starts from the quotient, and each order is the derivative of the one before. *)
Theorem quotient_rule : forall (d : nat) (axis : nat -> Axis (T := R)) (net w : (nat -> Z) -> R) v k x,
  let at_x := at_point axis v x in let value f := tensor d (at_orders at_x (none k)) f in
  (v < d)%nat -> length k = d -> is_span (knots (axis v)) (span (axis v)) -> value w <> 0 ->
  quotient d at_x net w (none k) = value (fun j => w j * net j) / value w /\
  derivable_pt_lim (fun y => quotient d (at_point axis v y) net w k) x (quotient d at_x net w (one_more v k)).
Proof. exact Corollaries.quotient_rule. Qed.
Example quotient_rule_example :=
  quotient_rule 2 real_sample (fun j => coefficient (j 1%nat)) real_weight 0 (1 :: 1 :: nil)%nat 2 Nat.lt_0_2 eq_refl
    spanned weights_do_not_vanish.

(* The piece has degree n + 1 too, on any span k of any knots s. *)
Theorem degree_elevation : forall t n l c (s : Z -> R) (k : Z) x, is_span t l -> is_span s k ->
  spline s (S n) k (elevated t n l c s) x = spline t n l c x.
Proof. exact Subdivision.elevation. Qed.
Example degree_elevation_example := degree_elevation knot 3 5 coefficient knot 5 2 spanned spanned.

(* F is an antiderivative on the span l, and has no jump on the way to the next span, k, however often the knot
   between them is repeated. So an integral is a difference of two values of F. *)
Theorem integral_formula : forall t n l (k first : Z) c x, let F l := spline t (S n) l (integrated t n first c) in
  is_span t l -> is_span t k -> t[l + 1] = t[k] -> (first <= l - n)%Z ->
  derivable_pt_lim (F l) x (spline t n l c x) /\ F l t[k] = F k t[k].
Proof. exact Corollaries.integral_formula. Qed.
Example integral_formula_example :=
  integral_formula knot 3 3 5 0 coefficient (1 / 2) first_span spanned eq_refl from_the_first.

(** Hulls and subdivision *)

Theorem convex_hull : forall t n l c x least most, is_span t l -> t[l] <= x <= t[l + 1] ->
  (forall i, (l - n <= i <= l)%Z -> least <= c[i] <= most) -> least <= spline t n l c x <= most.
Proof. exact Corollaries.convex_hull. Qed.
Example convex_hull_example := convex_hull knot 3 5 coefficient 2 (-5) 5 spanned on_the_span within_five.

Theorem piece_on_a_cell : forall t n l c a b y, is_span t l ->
  form n (on_cell t n l c a b) y = spline t n l c (a + (b - a) * y).
Proof. exact Corollaries.piece_on_a_cell. Qed.
Example piece_on_a_cell_example := piece_on_a_cell knot 3 5 coefficient 2 3 (1 / 2) spanned.

(* On the unit box, in any number of variables, a quotient of forms a / w lies between the quotients of their terms. *)
Theorem hull_of_a_quotient : forall listed (degrees : nat -> nat) y (a w : (nat -> Z) -> R) least most,
  (forall v, 0 <= y v <= 1) -> (forall j, (forall v, 0 <= j v <= degrees v)%Z -> least * w j <= a j <= most * w j) ->
  let at_y f := box_form listed degrees y f (fun _ => 0%Z) in least * at_y w <= at_y a <= most * at_y w.
Proof. exact Subdivision.box_hull. Qed.
Example hull_of_a_quotient_example :=
  hull_of_a_quotient (0 :: 1 :: nil)%nat (fun _ => 3%nat) _ (fun j => IZR (j 1%nat)) real_weight 0 3 a_third
    terms_in_range.

Theorem subdivision : forall n (a : Z -> R) y,
  form n (lower_half n a) y = 2 ^ n * form n a (y / 2) /\ form n (upper_half n a) y = 2 ^ n * form n a ((1 + y) / 2).
Proof. exact Subdivision.halves. Qed.
Example subdivision_example := subdivision 3 coefficient (1 / 3).

Theorem raising_a_form : forall n (a : Z -> R) y, form (S n) (raised n a) y = form n a y.
Proof. exact Subdivision.raised_form. Qed.
Example raising_a_form_example := raising_a_form 3 coefficient (1 / 3).

(** No false alarm: the judge's tolerance for a curve and its derivatives, in any format F *)

(* The plain loop adds up its terms as the next theorem asks, fused or not. *)
Theorem sums_in_turn : forall F I (product : I -> number F * number F) listed k, (length listed <= k)%nat ->
  adds_up product k listed (in_turn product listed) /\ adds_up product k listed (fused_in_turn product listed).
Proof. exact @Basis.sums_in_turn. Qed.
Example sums_in_turn_example := sums_in_turn binary32 Z slim_terms (active 3 5) 5 (Nat.le_succ_diag_r 4).

(* The B-splines or their derivatives by the recurrence, and then their products with c, added up in any order. *)
Theorem basis_is_componentwise : forall F (a : Axis (T := number F)) (c : Z -> number F),
  well_placed a -> enough_bits a ->
  forall term fusing result, basis_in_range a c ->
  adds_up (basis_terms term fusing a c) (degree a + 2) (active (degree a) (span a)) result -> finite result ->
  error a c result <= tolerance a c (judges_S a c).
Proof. exact @NoFalseAlarm.basis_is_componentwise. Qed.
Example basis_is_componentwise_example :=
  basis_is_componentwise binary32 slim_axis slim_coefficient slim_placed slim_bits _ _ _ slim_basis_in_range
    (proj2 sums_in_turn_example) slim_sum_finite.

(* Differences of c, and then de Boor's steps: (1 - w) a + w b or a + w (b - a), fused or not. *)
Theorem steps_are_normwise : forall F (a : Axis (T := number F)) (c : Z -> number F),
  well_placed a -> enough_bits a ->
  forall step, differences_in_range a c -> finite (by_steps step a c) ->
  error a c (by_steps step a c) <= tolerance a c (judges_M a c).
Proof. exact @NoFalseAlarm.steps_are_normwise. Qed.
Example steps_are_normwise_example :=
  steps_are_normwise binary32 slim_axis slim_coefficient slim_placed slim_bits corrected slim_differences_in_range
    slim_steps_finite.

(** The engine's bounds for the value of a curve, in doubles *)

(* Every degree. The hypothesis on n only keeps the bound itself from overflow. *)
Theorem triangle_bound_for_every_degree : forall input, let n := n_ input in let M := M_ input in
  within_range 1000 input -> (1 + u) ^ (6 * n) * (1 + 2 * least_normal) ^ n * (1 + M) <= power_of_two 1023 ->
  finite (by_triangle input) /\
  Rabs (real (by_triangle input) - exact_value input) <=
    ((1 + u) ^ (6 * n) - 1) * (scale_S input + ((1 + 2 * least_normal) ^ n - 1) * (1 + M)).
Proof. exact TriangleBound.triangle_any_degree. Qed.
Example triangle_bound_for_every_degree_example :=
  triangle_bound_for_every_degree sample in_wide_range far_from_overflow.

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
  (K_triangle (n_ input) <= C_judge (n_ input))%Z /\
  accurate (C_judge (n_ input)) floor_judge input (by_triangle input).
Proof. exact Corollaries.triangle_is_componentwise. Qed.
Example triangle_is_componentwise_example := triangle_is_componentwise sample in_wide_range under_a_million.

Theorem horner_is_componentwise : forall input, within_range 900 input -> (1 <= n_ input <= 25)%nat ->
  (K_horner (n_ input) <= C_judge (n_ input))%Z /\ accurate (C_judge (n_ input)) floor_judge input (by_horner input).
Proof. exact Corollaries.horner_is_componentwise. Qed.
Example horner_is_componentwise_example := horner_is_componentwise sample in_narrow_range at_most_25.

(** The engine's bounds for derivatives, tensor products and weights, in doubles

    M is at least 1, and bounds the active coefficients. `is_within K S G exact result` says that the error is at
    most K u S + 7/8 2^-1022 G. *)

Theorem curve_derivative_bound : forall row a (c : Z -> double) M,
  let axis (_ : nat) := a in let net (j : nat -> Z) := c (j O) in let result := engine subtract row 1 axis net in
  takes_differences subtract 1 axis row net -> 1 <= M -> at_most axis M net -> finite result ->
  is_within (K_derivative row 1 (degrees axis) (orders axis)) (judges_S a c) (M * gain 1 axis)
            (curve (real_axis a) (reals_of c)) result.
Proof. exact Corollaries.curve_derivative_bound. Qed.
Example curve_derivative_bound_example :=
  curve_derivative_bound horner_pieces (sloped 0) wide_coefficient 1000 curve_taken from_one curve_bounded curve_finite.

(* The value in d variables, from B-splines that take 6 n roundings each, and a summation that takes k. *)
Theorem any_order_of_summation : forall d axis, (forall v, (v < d)%nat -> orders axis v = O) ->
  forall net M (k : nat) listed result,
  axes_in_range d axis 1000 -> 1 <= M -> at_most axis M net -> (k <= 2 ^ 20)%Z -> Permutation listed (seq 0 d) ->
  sums_out axis (on_each recurrence_weights axis) net k listed (fun v => span (axis v)) result -> finite result ->
  is_within (6 * over (seq 0 d) (degrees axis) + k + 1) (exact d axis (fun j => Rabs (real (net j)))) M
            (exact d axis (reals_of net)) result.
Proof. exact EngineBound.any_order_bound. Qed.
Example any_order_of_summation_example :=
  any_order_of_summation 2 plain plain_values net 1000 6 _ _ plain_in_range from_one net_bounded six_are_few
    (perm_swap _ _ _) backwards_sums_out backwards_finite.

(* Each row of the engine, for any derivative in any number of variables. *)
Theorem engine_bound : forall row d axis net M,
  let K := K_derivative row d (degrees axis) (orders axis) in let result := engine subtract row d axis net in
  takes_differences subtract d axis row net -> 1 <= M -> at_most axis M net -> finite result ->
  (K <= K_engine d (degrees axis))%nat /\
  is_within K (exact_S d axis (reals_of net)) (M * gain d axis) (exact d axis (reals_of net)) result.
Proof. exact Corollaries.engine_bound. Qed.
Example engine_bound_example :=
  engine_bound (spaced true) 2 evenly net 1000 evenly_taken from_one net_bounded evenly_finite.

(* With weights w, for the value or the derivative of orders k. *)
Theorem bound_with_weights : forall d axis row net w k least ratio M,
  takes_weights subtract d axis row net w k least ratio -> 1 <= M -> at_most axis M net ->
  let real_axes v := real_axis (axis v) in let result := with_weights subtract row d axis net w k in finite result ->
  is_within (K_weights d (degrees axis) k) (quotient_S d real_axes (reals_of net) (reals_of w) k)
            (M * gain_with_weights d axis k ratio) (quotient d real_axes (reals_of net) (reals_of w) k) result.
Proof. exact WeightsBound.weights_bound. Qed.
Example bound_with_weights_example :=
  bound_with_weights 2 plain any_row net net_weight along_first 1 3 1000 weighted_taken from_one net_bounded
    weighted_finite.

(* The engine finds S, and the bound from it, in doubles. The bound that it prints holds all the same. Its term for
   underflow, `absolute`, is 2^-1022 M times the gain but for a few roundings. *)
Theorem printed_bound_holds : forall row d axis net M absolute,
  let sizes j := magnitude (net j) in let result := engine subtract row d axis net in
  let bound := printed_bound (K_engine d (degrees axis)) (engine add row d axis sizes) absolute in
  takes_differences subtract d axis row net -> takes_differences add d axis row sizes -> 1 <= M -> at_most axis M net ->
  15 / 16 * least_normal * (M * gain d axis) <= real absolute -> finite result -> finite bound ->
  Rabs (real result - exact d axis (reals_of net)) <= real bound.
Proof. exact Corollaries.printed_bound_holds. Qed.
Example printed_bound_holds_example :=
  printed_bound_holds (windows true) 2 sloped net 1000 ample sloped_taken sloped_sizes_taken from_one net_bounded
    sloped_floor sloped_finite sloped_bound_finite.

Theorem printed_bound_holds_with_weights : forall d axis row net w k least ratio M absolute,
  let sizes j := magnitude (net j) in let result := with_weights subtract row d axis net w k in
  let bound := printed_bound (K_weights d (degrees axis) k) (with_weights add row d axis sizes w k) absolute in
  takes_weights subtract d axis row net w k least ratio -> takes_weights add d axis row sizes w k least ratio ->
  (forall j, 0 <= real (w j)) -> 1 <= M -> at_most axis M net ->
  15 / 16 * least_normal * (M * gain_with_weights d axis k ratio) <= real absolute -> finite result -> finite bound ->
  Rabs (real result - quotient d (fun v => real_axis (axis v)) (reals_of net) (reals_of w) k) <= real bound.
Proof. exact Corollaries.printed_bound_holds_with_weights. Qed.
Example printed_bound_holds_with_weights_example :=
  printed_bound_holds_with_weights 2 plain any_row net net_weight along_first 1 3 1000 ample weighted_taken
    weighted_sizes_taken net_weights_positive from_one net_bounded weighted_floor weighted_finite weighted_bound_finite.

(** The fractions on which the tests run the definitions *)

(* Q2R takes a fraction to its value. *)
Theorem fractions_are_exact : forall (a b : Q) m,
  Q2R (whole m) = IZR m /\ Q2R (add a b) = Q2R a + Q2R b /\ Q2R (subtract a b) = Q2R a - Q2R b /\
  Q2R (multiply a b) = Q2R a * Q2R b /\ Q2R (reciprocal a) = / Q2R a /\ Q2R (divide a b) = Q2R a / Q2R b /\
  less a b = less (Q2R a) (Q2R b).
Proof. exact Corollaries.fractions_are_exact. Qed.
Example fractions_are_exact_example := fractions_are_exact (2 # 3) (11 # 2) 7.

(* So they give the real numbers of the theorems. *)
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
