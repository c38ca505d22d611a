(* The lemmas in the form in which Statements.v gives them. *)
From Splinecert Require Import Embedding Subdivision WeightsBound.

Lemma local_support t (n : nat) x i : nondecreasing t -> x < t[i] \/ t[i + n + 1] <= x -> B t n x i = 0.
Proof. auto using B_support. Qed.

Lemma non_negativity t n x i : nondecreasing t -> 0 <= B t n x i.
Proof. auto using B_nonnegative. Qed.

Lemma partition_of_unity t (n : nat) l x : nondecreasing t -> t[l] <= x < t[l + 1] -> sum (l - n) l (B t n x) = 1.
Proof. intros. rewrite (B_is_piece t n l) by trivial. apply pieces_sum_to_one. split; [trivial | lra]. Qed.

Lemma pieces t (n : nat) l c x a b : nondecreasing t -> t[l] <= x < t[l + 1] -> (a <= l - n /\ l <= b)%Z ->
  sum a b (fun i => c[i] * B t n x i) = spline t n l c x.
Proof. intros. now apply sum_is_spline. Qed.

Lemma local_independence t (n : nat) l c a b : is_span t l -> a < b ->
  (forall x, a < x < b -> spline t n l c x = 0) -> forall i, (l - n <= i <= l)%Z -> c[i] = 0.
Proof. intros Span Wide. now apply independent. Qed.

Lemma de_boor_is_the_sum t n l c x : is_span t l -> t[l] <= x <= t[l + 1] ->
  triangle t n l c x = spline t n l c x /\ de_boor t n l c x = spline t n l c x.
Proof. auto using triangle_is_spline, de_boor_is_spline. Qed.

Lemma derivative_formula t n l c x r : is_span t l ->
  derivable_pt_lim (derivative r t n l c) x (derivative (r + 1) t n l c x).
Proof. intros. rewrite Nat.add_1_r. now apply true_derivative. Qed.

Lemma knot_insertion t (n : nat) c m z l x a b : nondecreasing t -> t[m] <= z <= t[m + 1] ->
  t[l] <= x < t[l + 1] -> (a <= l - n /\ l <= b)%Z ->
  nondecreasing (inserted_knots t m z) /\
  sum a (b + 1) (fun i => inserted_coefficients t n c m z i * B (inserted_knots t m z) n x i) =
  sum a b (fun i => c[i] * B t n x i).
Proof. intros. split; [now apply inserted_order | now apply (inserted_sum t n c m z l)]. Qed.

Lemma axes_in_any_order (axis : nat -> Axis (T := R)) c listed reordered index :
  Permutation listed reordered -> sum_out axis listed c index = sum_out axis reordered c index.
Proof. auto using any_order. Qed.

Lemma triangle_is_componentwise input : within_range 1000 input -> (n_ input <= 1000000)%Z ->
  (K_triangle (n_ input) <= C_judge (n_ input))%Z /\
    accurate (C_judge (n_ input)) floor_judge input (by_triangle input).
Proof.
  intros. assert (K_triangle (n_ input) <= C_judge (n_ input))%Z by (unfold K_triangle, C_judge; lia).
  eauto using accurate_weaken, triangle_accurate.
Qed.

Lemma horner_is_componentwise input : within_range 900 input -> (1 <= n_ input <= 25)%nat ->
  (K_horner (n_ input) <= C_judge (n_ input))%Z /\ accurate (C_judge (n_ input)) floor_judge input (by_horner input).
Proof.
  intros. assert (K_horner (n_ input) <= C_judge (n_ input))%Z by (unfold K_horner, C_judge; lia).
  eauto using accurate_weaken, horner_accurate.
Qed.

Lemma fractions_give_the_same (s d : Z -> Q) n l y i r :
  let t i := Q2R s[i] in let c i := Q2R d[i] in let x := Q2R y in
  Q2R (B s n y i) = B t n x i /\ Q2R (piece s n l y i) = piece t n l x i /\
  Q2R (derivative r s n l d y) = derivative r t n l c x /\
  Q2R (inserted_coefficients s n d l y i) = inserted_coefficients t n c l x i.
Proof. repeat split; [apply keeps_B | apply keeps_piece | apply keeps_derivative | apply keeps_insertion]. Qed.

Lemma fractions_are_exact (a b : Q) m :
  Q2R (whole m) = IZR m /\ Q2R (add a b) = Q2R a + Q2R b /\ Q2R (subtract a b) = Q2R a - Q2R b /\
  Q2R (multiply a b) = Q2R a * Q2R b /\ Q2R (reciprocal a) = / Q2R a /\ Q2R (divide a b) = Q2R a / Q2R b /\
  less a b = less (Q2R a) (Q2R b).
Proof. unfold divide, fraction_division. embed. auto 8 using keeps_less. Qed.

Lemma quotient_rule d (axis : nat -> Axis (T := R)) c w v k x (at_x := at_point axis v x) :
  (v < d)%nat -> length k = d -> is_span (knots (axis v)) (span (axis v)) ->
    tensor d (at_orders at_x (none k)) w <> 0 ->
  quotient d at_x c w (none k) = tensor d (at_orders at_x (none k)) (fun j => w j * c j) / tensor d
    (at_orders at_x (none k)) w /\
  derivable_pt_lim (fun y => quotient d (at_point axis v y) c w k) x (quotient d at_x c w (one_more v k)).
Proof.
  split; [|now apply quotient_rule]. unfold quotient, cached. rewrite (leibniz_real subtracts).
  destruct (under_facts _ _ (proj1 (none_facts k))) as (_ & -> & _).
  replace (below (none k)) with (none k :: nil)
    by (clear; induction k as [|r k IH]; [|cbn; fold (none k); rewrite <- IH]; reflexivity).
  cbn [tl total fold_right]. in_reals. lra.
Qed.

Lemma convex_hull t (n : nat) l c x least most : is_span t l -> t[l] <= x <= t[l + 1] ->
  (forall i, (l - n <= i <= l)%Z -> least <= c[i] <= most) -> least <= spline t n l c x <= most.
Proof. intros. now apply convex_hull. Qed.

Lemma piece_on_a_cell t n l c a b y : is_span t l -> form n (on_cell t n l c a b) y = spline t n l c (a + (b - a) * y).
Proof. intros. now apply cell_form. Qed.

Lemma integral_formula (t : Z -> R) (n : nat) l k first c x (F := fun l => spline t (S n) l (integrated t n first c)) :
  is_span t l -> is_span t k -> t[l + 1] = t[k] -> (first <= l - n)%Z ->
  derivable_pt_lim (F l) x (spline t n l c x) /\ F l t[k] = F k t[k].
Proof. split; [now apply Subdivision.antiderivative | apply antiderivative_is_continuous; trivial; lia]. Qed.

Lemma engine_bound row d axis c M (K := K_derivative row d (degrees axis) (orders axis))
  (result := engine subtract row d axis c) :
  takes_differences subtract d axis row c -> 1 <= M -> at_most axis M c -> finite result ->
  (K <= K_engine d (degrees axis))%nat /\
    is_within K (exact_S d axis (reals_of c)) (M * gain d axis) (exact d axis (reals_of c)) result.
Proof. intros Takes ? ? ?. split; [exact (derivative_within_engine _ _ _ _ _ Takes) | now apply derivative_bound]. Qed.

Lemma curve_derivative_bound row a (c : Z -> double) M (axis := fun _ : nat => a) (net := fun j : nat -> Z => c (j O))
                             (result := engine subtract row 1 axis net) :
  takes_differences subtract 1 axis row net -> 1 <= M -> at_most axis M net -> finite result ->
  is_within (K_derivative row 1 (degrees axis) (orders axis)) (judges_S a c) (M * gain 1 axis)
    (curve (real_axis a) (reals_of c)) result.
Proof. intros. now apply (derivative_bound 1 axis row net). Qed.

Lemma bound_finite K scale absolute : finite (printed_bound K scale absolute) -> finite scale.
Proof. now intros [[[[? _] _]%multiply_value _] _]%add_value. Qed.

Lemma printed_bound_holds row d axis c M absolute (sizes := fun j => magnitude (c j))
  (result := engine subtract row d axis c)
                          (bound := printed_bound (K_engine d (degrees axis)) (engine add row d axis sizes) absolute) :
  takes_differences subtract d axis row c -> takes_differences add d axis row sizes -> 1 <= M -> at_most axis M c ->
  15 / 16 * least_normal * (M * gain d axis) <= real absolute -> finite result -> finite bound ->
  Rabs (real result - exact d axis (reals_of c)) <= real bound.
Proof.
  intros Takes ? ? ? ? ? Finite. pose proof Takes as [(_ & ? & _) _].
  pose proof (gain_positive axis (seq 0 d) : 1 <= gain d axis).
  apply (printed_covers _ (exact_S d axis (reals_of c)) (M * gain d axis)); trivial; [lia | nra | |].
  - apply derivative_bound; eauto using derivative_within_engine.
  - apply scale_bound; eauto using bound_finite.
Qed.

Lemma printed_bound_holds_with_weights d axis row c w k least ratio M absolute (sizes := fun j => magnitude (c j))
    (result := with_weights subtract row d axis c w k)
    (bound := printed_bound (K_weights d (degrees axis) k) (with_weights add row d axis sizes w k) absolute) :
  takes_weights subtract d axis row c w k least ratio -> takes_weights add d axis row sizes w k least ratio ->
  (forall j, 0 <= real (w j)) -> 1 <= M -> at_most axis M c ->
  15 / 16 * least_normal * (M * gain_with_weights d axis k ratio) <= real absolute -> finite result -> finite bound ->
  Rabs (real result - quotient d (fun v => real_axis (axis v)) (reals_of c) (reals_of w) k) <= real bound.
Proof.
  intros Takes Sizes ? ? ? ? ? Finite. pose proof Takes as (Least & _ & Weights & Few & ? & _).
  eapply printed_covers with (G := M * gain_with_weights d axis k ratio); trivial;
    [| now apply weights_bound with (1 := Takes) | apply weights_scale with (1 := Sizes); eauto using bound_finite].
  assert (Ratio : 1 <= ratio) by (specialize (Weights _ (corner_in_window (fun v => real_axis (axis v))));
    clear - Weights Least; nra).
  pose proof (gain_positive (at_orders axis k) (seq 0 d) : 1 <= gain d _).
  pose proof (pow_R1_Rle ratio (list_sum k) Ratio).
  destruct (orders_suffice _ Few) as (_ & _ & Size & _). unfold gain_with_weights. rewrite Rpow_mult_distr.
  replace 1 with (1 * (1 * 1 * (1 * 1))) at 1 by ring. repeat apply Rmult_le_compat; trivial; lra.
Qed.
