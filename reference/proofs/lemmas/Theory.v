(* The theorems of exact arithmetic. *)
From Splinecert Require Export Blossom.

Lemma piece_nonnegative t (n : nat) l x i : is_span t l -> t l <= x <= t[l + 1] -> 0 <= piece t n l x i.
Proof.
  intros Span Hx. destruct (Z_lt_le_dec i (l - n)), (Z_lt_le_dec l i); try (rewrite piece_support by lia; lra).
  destruct (convex_hull t n l x 0 1 Span Hx (fun j => if (j =? i)%Z then 1 else 0)) as [H _].
  { intros. compare_indices; lra. }
  rewrite spline_eq, (sum_split _ i l), (sum_last _ i), Z.eqb_refl in H by lia.
  rewrite !sum_zero in H by (intros; compare_indices; ring). lra.
Qed.

Lemma marsden t n l x tau : is_span t l ->
  spline t n l (fun i => product (after (fun j => t j - tau) i n)) x = (x - tau) ^ n.
Proof.
  intros Span. set (f xs := product (map (fun y => y - tau) xs)).
  assert (Polar : polar f).
  { unfold f, product. split; [induction 1|intros]; cbn in *; try congruence; ring. }
  replace ((x - tau) ^ n) with (f (repeat x n)) by (induction n; cbn; [|rewrite <- IHn]; reflexivity).
  rewrite <- (polar_marsden t n l x Span f Polar). apply spline_ext. intros i _. unfold f. f_equal.
  revert i. induction n; intros; cbn; congruence.
Qed.

Lemma spline_constant t n l a x : is_span t l -> spline t n l (fun _ => a) x = a.
Proof. intros Span. apply (polar_marsden t n l x Span (fun _ => a)). split; intros; ring. Qed.

Lemma pieces_sum_to_one t (n : nat) l x : is_span t l -> sum (l - n) l (piece t n l x) = 1.
Proof. intros Span. rewrite <- (spline_constant t n l 1 x Span). apply sum_ext. intros. in_reals. ring. Qed.

(* These are the coefficients of the powers of tau in Marsden's identity. *)
Lemma monomials t n l x k : is_span t l ->
  spline t n l (fun i => symmetric_sum k (after t i n)) x = IZR (choose n k) * x ^ Z.to_nat k.
Proof.
  intros Span. rewrite (polar_marsden t n l x Span (symmetric_sum k)).
  - revert k. induction n; intros k; cbn [repeat symmetric_sum choose]; in_reals.
    + compare_indices; subst; cbn; ring.
    + rewrite !IHn, plus_IZR. destruct (Z_lt_le_dec 0 k).
      * replace (Z.to_nat k) with (S (Z.to_nat (k - 1))) by lia. cbn [pow]. ring.
      * rewrite (choose_outside n (k - 1)) by lia. ring.
  - split; [|intros; cbn; ring]. intros xs ys Same. revert k.
    induction Same; intros k; cbn; rewrite ?IHSame; try congruence; ring.
Qed.

Lemma reproduction t (n : nat) l x (a : Z -> R) : is_span t l ->
  spline t n l (fun i => sum 0 n (fun k => symmetric_sum k (after t i n) * (a k / IZR (choose n k)))) x =
  sum 0 n (fun k => a k * x ^ Z.to_nat k).
Proof.
  intros Span. rewrite (linear_sum (spline_linear t n l x)). apply sum_ext. intros k Hk.
  rewrite (linear_scale (spline_linear t n l x)), monomials by trivial. field.
  apply not_0_IZR. pose proof (choose_inside n k Hk). lia.
Qed.

Lemma de_boor_at_ends t (n : nat) l c x : is_span t l -> t l <= x <= t[l + 1] ->
  (x <= t[l - n + 1] -> spline t n l c x = c[l - n]) /\ (t[l + n] <= x -> spline t n l c x = c l).
Proof.
  intros Span Hx. rewrite <- (blossom_diagonal t l Span).
  assert (Run : forall i, (forall j, (1 <= j <= n)%Z -> t[i + j] = x) -> repeat x n = after t i n).
  { intros i H. rewrite (after_ext t (fun _ => x) n i i H). clear. revert i. induction n; intros; cbn; f_equal; auto. }
  split; intros End; [rewrite (Run (l - n)%Z) | rewrite (Run l)]; try (apply blossom_at_knots; trivial; lia); intros j Hj.
  - assert (t[l - n + 1] <= t[l - n + j] <= t l) by (split; apply Span; lia). lra.
  - assert (t[l + 1] <= t[l + j] <= t[l + n]) by (split; apply Span; lia). lra.
Qed.

Lemma de_boor_is_spline t n l c x : is_span t l -> t l <= x <= t[l + 1] -> de_boor t n l c x = spline t n l c x.
Proof.
  intros Span Hx. destruct (de_boor_at_ends t n l c x Span Hx) as [First Last]. unfold de_boor. in_reals.
  repeat destruct Rlt_dec; [now apply triangle_is_spline | rewrite Last | rewrite First ..]; lra.
Qed.

Lemma true_derivative t l x : is_span t l ->
  forall r n c, derivable_pt_lim (derivative r t n l c) x (derivative (S r) t n l c x).
Proof.
  intros Span. induction r; intros [|n] c.
  - replace (derivative 0 t 0 l c) with (fct_cte (c l)); [apply derivable_pt_lim_const|].
    extensionality y. symmetry. apply spline_constant_degree.
  - replace (derivative 0 t (S n) l c) with (fun y => blossom t l c (repeat y (S n)))
      by (extensionality y; now apply blossom_diagonal).
    replace (derivative 1 t (S n) l c x)
      with (INR (S n) * (blossom t l c (1 :: repeat x n) - blossom t l c (0 :: repeat x n))).
    { now apply polar_derivative, blossom_polar. }
    cbn [blossom derivative]. rewrite !blossom_diagonal, repeat_length by trivial. symmetry.
    rewrite (linear_ext (spline_linear t n l x) (INR (S n)) (- INR (S n)) (level t (S n) 1 c) (level t (S n) 0 c)); [ring|].
    intros. unfold level. rewrite !step_eq, INR_IZR_INZ. in_reals. unfold Rdiv. ring.
  - apply derivable_pt_lim_const.
  - apply IHr.
Qed.

(* If a piece vanishes on an interval then so does its derivative, so its coefficients are all equal. *)
Lemma independent t l a b : is_span t l -> a < b ->
  forall (n : nat) c, (forall x, a < x < b -> spline t n l c x = 0) -> forall i, (l - n <= i <= l)%Z -> c i = 0.
Proof.
  intros Span Wide. induction n; intros c Zero.
  - intros. rewrite <- (Zero ((a + b) / 2)), spline_constant_degree by lra. f_equal. lia.
  - assert (Flat : forall x, a < x < b -> derivative 1 t (S n) l c x = 0).
    { intros x Hx. apply (uniqueness_limite (spline t (S n) l c) x); [apply (true_derivative t l x Span 0)|].
      apply (derivable_pt_lim_locally_ext (fct_cte 0) _ x a b); trivial; [|apply derivable_pt_lim_const].
      intros. symmetry. now apply Zero. }
    pose proof (IHn _ Flat) as Differences. in_reals.
    assert (Equal : forall i, (l - S n <= i <= l)%Z -> c i = c l).
    { intros i. induction i as [i|i ? IH] using (range_induction (l - 1)); intros; [f_equal; lia|].
      rewrite <- IH by lia. specialize (Differences (i + 1)%Z ltac:(lia)). rewrite Z.add_simpl_r in Differences.
      destruct (span_gap t l (i + 1) (i + 1 + S n) Span); [lia|].
      assert (0 < IZR (S n)) by (apply IZR_lt; lia).
      apply Rmult_integral in Differences as [D|D]; [nra|]. apply Rinv_neq_0_compat in D; lra. }
    intros i Hi. rewrite Equal, <- (Zero ((a + b) / 2)), (spline_ext _ _ _ _ _ _ Equal) by (trivial; lra).
    now rewrite spline_constant.
Qed.

Lemma inserted_order t m z : nondecreasing t -> t m <= z <= t[m + 1] -> nondecreasing (inserted_knots t m z).
Proof.
  intros Order Hz i j Hij. unfold inserted_knots.
  pose proof (Order i m) as Below. pose proof (Order (m + 1) (j - 1))%Z as Above.
  compare_indices; try (apply Order; lia); try specialize (Below ltac:(lia)); try specialize (Above ltac:(lia)); lra.
Qed.

Lemma inserted_run (t : Z -> R) m z (n : nat) : forall i, (m - S n < i <= m)%Z ->
  Permutation (after (inserted_knots t m z) i (S n)) (z :: after t i n).
Proof.
  induction n; intros i Hi.
  - cbn [after]. unfold inserted_knots. now compare_indices.
  - change (after ?f i (S (S n))) with (f[i + 1] :: after f (i + 1) (S n)). unfold inserted_knots at 1. compare_indices.
    + rewrite IHn by lia. apply perm_swap.
    + rewrite (after_ext _ t (S n) (i + 1) i); trivial.
      intros. unfold inserted_knots. compare_indices. f_equal. lia.
Qed.

(* The new coefficients are the old piece's blossom at the new knots. *)
Lemma insertion t (n : nat) c m z l x : nondecreasing t -> t m <= z <= t[m + 1] ->
  inserted_knots t m z l < inserted_knots t m z (l + 1) ->
  spline (inserted_knots t m z) n l (inserted_coefficients t n c m z) x =
  spline t n (if (l <=? m)%Z then l else l - 1)%Z c x.
Proof.
  intros Order Hz Wide. pose proof (conj (inserted_order t m z Order Hz) Wide) as New.
  set (old := (if (l <=? m)%Z then l else l - 1)%Z).
  assert (Old : (l <= m /\ old = l \/ m < l /\ old = l - 1)%Z) by (unfold old; compare_indices). clearbody old.
  assert (Span : is_span t old).
  { split; trivial. revert Wide Hz. unfold inserted_knots.
    destruct Old as [[? ->]|[? ->]]; compare_indices; align t; lra. }
  pose proof (blossom_polar t old Span c) as Polar.
  rewrite <- (blossom_diagonal t old Span), <- (polar_marsden _ n l x New _ Polar).
  apply spline_ext. intros i Hi. unfold inserted_coefficients. compare_indices.
  - rewrite (after_ext _ t n i i), blossom_at_knots; trivial; [lia|].
    intros. unfold inserted_knots. now compare_indices.
  - destruct n as [|n]; [lia|]. destruct (span_gap t old i (i + S n) Span); [lia|].
    rewrite (polar_symmetric _ Polar _ _ (inserted_run t m z n i ltac:(lia))), <- polar_level by (trivial; lra).
    rewrite !blossom_at_knots, omega_eq, step_eq by (trivial; lia || lra). in_reals. field. lra.
  - rewrite (after_ext _ t n i (i - 1)), blossom_at_knots; trivial; [lia|].
    intros. unfold inserted_knots. compare_indices. f_equal. lia.
Qed.

Lemma inserted_sum t (n : nat) c m z l x a b : nondecreasing t -> t m <= z <= t[m + 1] ->
  t l <= x < t[l + 1] -> (a <= l - n)%Z -> (l <= b)%Z ->
  sum a (b + 1) (fun i => inserted_coefficients t n c m z i * B (inserted_knots t m z) n x i) =
  sum a b (fun i => c i * B t n x i).
Proof.
  intros Order Hz Hx ? ?. rewrite (sum_is_spline t n l) by trivial.
  assert (exists k, (if k <=? m then k else k - 1)%Z = l /\ (l <= k <= l + 1)%Z /\
                    inserted_knots t m z k <= x < inserted_knots t m z (k + 1)) as (k & <- & ? & Inside).
  { unfold inserted_knots. destruct (Z.lt_total l m) as [|[->|]];
      [exists l | destruct (Rlt_dec x z); [exists m | exists (m + 1)%Z] | exists (l + 1)%Z];
      compare_indices; rewrite ?Z.add_simpl_r; repeat split; lia || lra. }
  rewrite (sum_is_spline _ n k) by (auto using inserted_order; lia). apply insertion; trivial. lra.
Qed.

Lemma derivative_commutes L t l x : is_linear L -> forall r n (c : Z -> Z -> R),
  L (fun j => derivative r t n l (c j) x) = derivative r t n l (fun i => L (fun j => c j i)) x.
Proof.
  intros Linear. induction r; intros n c; [|destruct n]; cbn [derivative].
  - unfold spline. rewrite (linear_sum Linear). apply sum_ext. intros. apply (linear_scale Linear).
  - apply (linear_zero Linear).
  - rewrite IHr. f_equal. extensionality i. in_reals. set (k := IZR (S n) * / (t[i + S n] - t i)).
    rewrite (linear_ext Linear k (- k) (fun j => c j i) (fun j => c j (i - 1)%Z)); intros; unfold k; ring.
Qed.

Lemma derivative_linear t l x r n : is_linear (fun c => derivative r t n l c x).
Proof.
  intros p q f g. symmetry.
  apply (derivative_commutes (fun e => p * e[0] + q * e[1]) t l x) with (c := fun j => if (j =? 0)%Z then f else g).
  intros ? ? ? ?. ring.
Qed.

Lemma two_axes t n l x s m k y (c : Z -> Z -> R) :
  let whole_sum := sum (l - Z.of_nat n) l (fun i => sum (k - Z.of_nat m) k (fun j =>
                     c i j * piece s m k y j * piece t n l x i)) in
  spline t n l (fun i => spline s m k (fun j => c i j) y) x = whole_sum /\
  spline s m k (fun j => spline t n l (fun i => c i j) x) y = whole_sum.
Proof.
  intros whole_sum. rewrite <- (derivative_commutes _ s k y (spline_linear t n l x) 0 m c : _ = spline _ _ _ _ _).
  split; apply sum_ext; intros; symmetry; apply (linear_scale (sum_linear _ _)).
Qed.

Lemma any_order (axis : nat -> Axis (T := R)) c listed listed' : Permutation listed listed' ->
  forall index, sum_out axis listed c index = sum_out axis listed' c index.
Proof.
  induction 1 as [|v ? ? ? IH|v w rest|]; intros index; cbn [sum_out]; unfold stored.
  - reflexivity.
  - f_equal. extensionality i. apply IH.
  - destruct (Nat.eq_dec v w) as [->|]; [reflexivity|].
    rewrite (derivative_commutes _ _ _ _ (derivative_linear _ _ _ _ _)).
    f_equal. extensionality i. f_equal. extensionality j. f_equal. extensionality a. unfold moved.
    destruct (Nat.eqb_spec a v), (Nat.eqb_spec a w); congruence.
  - congruence.
Qed.
