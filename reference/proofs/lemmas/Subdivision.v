(* Forms, their hulls and their halves; degree elevation; and the integral. *)
From Splinecert Require Export Tensors Bezier Forms.

Notation rule a p q n := (fst (horner a p q n)).

Lemma rule_next (a : Z -> R) p q n : rule a p q (S n) = rule a p q n * p + a (S n) * q ^ S n.
Proof. now rewrite horner_next, power_eq. Qed.

Lemma rule_ext (a b : Z -> R) p q (n : nat) : (forall j, (0 <= j <= n)%Z -> a j = b j) -> rule a p q n = rule b p q n.
Proof. intros H. rewrite (horner_scale b a 1); [ring|]. intros. rewrite H by trivial. ring. Qed.

Lemma rule_first (a : Z -> R) p q n : rule a p q (S n) = a 0%Z * p ^ S n + q * rule (fun j => a[j + 1]) p q n.
Proof.
  induction n; [cbn; ring|]. rewrite rule_next, IHn, rule_next. replace (S n + 1)%Z with (Z.of_nat (S (S n))) by lia.
  cbn [pow]. ring.
Qed.

Lemma rule_reversed p q (n : nat) : forall a : Z -> R, rule (fun j => a[n - j]) p q n = rule a q p n.
Proof.
  induction n; intros a; [reflexivity|]. rewrite rule_next, rule_first, <- IHn, Z.sub_diag.
  rewrite (rule_ext _ (fun j => a[n - j + 1])) by (intros; f_equal; lia). ring.
Qed.

Lemma rule_le (a b : Z -> R) k p q (n : nat) : 0 <= p -> 0 <= q ->
  (forall j, (0 <= j <= n)%Z -> k * a j <= b j) -> k * rule a p q n <= rule b p q n.
Proof.
  intros Hp Hq. induction n; intros Each; [apply Each; lia|]. rewrite !rule_next.
  pose proof (Rmult_le_compat_r p _ _ Hp (IHn ltac:(intros; apply Each; lia))).
  pose proof (Rmult_le_compat_r _ _ _ (pow_le q (S n) Hq) (Each (S n) ltac:(lia))). lra.
Qed.

Lemma box_hull listed (n : nat -> nat) y (a w : (nat -> Z) -> R) least most : (forall v, 0 <= y v <= 1) ->
  (forall j, (forall v, 0 <= j v <= n v)%Z -> least * w j <= a j <= most * w j) ->
  let at_y f := box_form listed n y f (fun _ => 0%Z) in least * at_y w <= at_y a <= most * at_y w.
Proof.
  intros Hy Each. cbv zeta. assert (Inside : forall v, (0 <= (fun _ : nat => 0) v <= n v)%Z) by lia. revert Inside.
  generalize (fun _ : nat => 0%Z). induction listed as [|v rest IH]; intros index Inside; [now apply Each|].
  assert (Inner := fun j (Hj : (0 <= j <= n v)%Z) => IH (moved index v j)
                     ltac:(intros z; unfold moved; now destruct (Nat.eqb_spec z v) as [->|])).
  specialize (Hy v). cbn [box_form]. unfold form. in_reals. split; [apply rule_le; try lra; apply Inner|].
  rewrite (Rmult_comm most), <- (horner_scale _ (fun j => box_form rest n y w (moved index v j) * most)),
    <- Rmult_1_l at 1 by trivial.
  apply rule_le; try lra. intros j ?%Inner. lra.
Qed.

Lemma cell_support (t : Z -> R) l a b (n : nat) : forall c j, (j < 0 \/ n < j)%Z -> on_cell t n l c a b j = 0.
Proof. induction n; intros; cbn [on_cell]; in_reals; [now compare_indices | rewrite !IHn by lia; ring]. Qed.

Lemma cell_form t l a b y n : is_span t l ->
  forall c, form n (on_cell t n l c a b) y = spline t n l c (a + (b - a) * y).
Proof.
  intros Span. unfold form. in_reals. induction n; intros c; [now rewrite spline_constant_degree|].
  cbn [on_cell]. in_reals.
  rewrite horner_pascal, rule_next, !IHn, (cell_support t l a b n _ (S n)), spline_level
    by (trivial; try apply cell_support; lia).
  rewrite (linear_ext (spline_linear t n l _) y (1 - y) (stepped t (S n) b c) (stepped t (S n) a c)
    (level t (S n) (a + (b - a) * y) c)); [ring|].
  intros. unfold level, stepped, stored. rewrite !step_eq. unfold Rdiv. ring.
Qed.

Lemma rule_pass (a b : Z -> R) p q (n : nat) : b 0%Z = a 0%Z -> (forall j, (0 < j <= S n)%Z -> b j = a j + a[j - 1]) ->
  rule b p q (S n) = (p + q) * rule a p q n + a (S n) * q ^ S n.
Proof.
  intros First Others. rewrite (rule_ext b (fun j => (if (j - 1 <? 0)%Z then 0 else a[j - 1]) + a j)).
  - rewrite (horner_pascal (fun j => if (j <? 0)%Z then 0 else a j) a), rule_next, (rule_ext _ a)
      by (trivial; intros; now compare_indices). ring.
  - intros j ?. compare_indices; [replace j with 0%Z by lia | rewrite Others by lia]; lra.
Qed.

Lemma raised_form (n : nat) (a : Z -> R) y : form (S n) (raised n a) y = form n a y.
Proof.
  unfold form. in_reals. rewrite (rule_pass (fun j => if (j <=? n)%Z then a j else 0)).
  - rewrite (rule_ext _ a) by (intros; now compare_indices). compare_indices. ring.
  - unfold raised. now compare_indices.
  - intros. unfold raised. in_reals. compare_indices; ring.
Qed.

Lemma passes_beyond (a : Z -> R) (n : nat) j : (n < j)%Z -> passes n a j = a j.
Proof. induction n; intros; [reflexivity|]. cbn [passes]. unfold stored. compare_indices. apply IHn. lia. Qed.

Lemma rule_passes (a : Z -> R) p q n : rule (passes n a) p q n = rule a (p + q) q n.
Proof.
  induction n; [reflexivity|].
  rewrite (rule_pass (passes n a)), IHn, rule_next, passes_beyond; [ring | lia | reflexivity |].
  intros. cbn [passes]. unfold stored. now compare_indices.
Qed.

Lemma rule_doubled p q (n : nat) : forall a : Z ->
  R, rule (fun j => IZR (2 ^ (n - j)) * a j) p q n = 2 ^ n * rule a p (q / 2) n.
Proof.
  induction n; intros a; [cbn; ring|]. rewrite !rule_first.
  rewrite (rule_ext _ (fun j => IZR (2 ^ (n - j)) * a[j + 1])), IHn by (intros; do 3 f_equal; lia).
  rewrite Z.sub_0_r, <- pow_IZR. cbn [pow]. field.
Qed.

Lemma halves (n : nat) (a : Z -> R) y :
  form n (lower_half n a) y = 2 ^ n * form n a (y / 2) /\ form n (upper_half n a) y = 2 ^ n * form n a ((1 + y) / 2).
Proof.
  unfold form, upper_half. rewrite (rule_reversed _ _ n (lower_half n _)). unfold lower_half. in_reals.
  rewrite !rule_doubled, !rule_passes, rule_reversed. split; do 2 f_equal; f_equal; lra.
Qed.

Lemma polar_form_eq t l points : forall c, polar_form t l c points = blossom t l c points.
Proof. induction points; intros; [reflexivity | apply IHpoints]. Qed.

Lemma omitting_combination p q points : forall f g h : list R -> R, (forall xs, h xs = p * f xs + q * g xs) ->
  omitting h points = p * omitting f points + q * omitting g points.
Proof.
  induction points as [|x rest IH]; intros f g h H; cbn [omitting]; in_reals; [ring|].
  rewrite H, (IH (fun xs => f (x :: xs)) (fun xs => g (x :: xs))) by (intros; apply H). ring.
Qed.

Lemma omitting_polar f : polar f -> polar (omitting f).
Proof.
  intros Polar. split.
  - intros xs ys Same. revert f Polar.
    induction Same as [|x xs ys Same IH|x y xs|]; intros f Polar; cbn [omitting]; in_reals.
    + reflexivity.
    + now rewrite (IH _ (polar_fix f x Polar)), (polar_symmetric f Polar _ _ Same).
    + replace (fun zs => f (y :: x :: zs)) with (fun zs => f (x :: y :: zs)); [ring|]. extensionality zs.
      apply Polar, perm_swap.
    + now rewrite IHSame1, IHSame2.
  - intros. cbn [omitting]. in_reals.
    rewrite (omitting_combination (1 - x) x xs (fun ys => f (0 :: ys)) (fun ys => f (1 :: ys))
      (fun ys => f (x :: ys))) by apply Polar. ring.
Qed.

Lemma omitting_diagonal (x : R) n : forall f, omitting f (repeat x (S n)) = INR (S n) * f (repeat x n).
Proof.
  induction n; intros f; [cbn; ring|]. change (repeat x (S (S n))) with (x :: repeat x (S n)). cbn [omitting]. in_reals.
  rewrite IHn, (S_INR (S n)). cbn [repeat]. ring.
Qed.

Lemma elevation t n l c s k x : is_span t l -> is_span s k ->
  spline s (S n) k (elevated t n l c s) x = spline t n l c x.
Proof.
  intros Old New. unfold elevated. in_reals.
  replace (polar_form t l c) with (blossom t l c) by (extensionality xs; now rewrite polar_form_eq).
  rewrite (linear_scale (spline_linear _ _ _ _)),
    (polar_marsden s (S n) k x New _ (omitting_polar _ (blossom_polar t l Old c))).
  rewrite omitting_diagonal, blossom_diagonal, INR_IZR_INZ by trivial. field. apply not_0_IZR. lia.
Qed.

Lemma antiderivative t (n : nat) l first c x : is_span t l -> (first <= l - n)%Z ->
  derivable_pt_lim (spline t (S n) l (integrated t n first c)) x (spline t n l c x).
Proof.
  intros Span ?.
  replace (spline t n l c x) with (derivative 1 t (S n) l (integrated t n first c) x);
    [apply (true_derivative t l x Span 0)|].
  apply spline_ext. intros i Hi. unfold integrated. in_reals. rewrite (sum_last first i) by lia.
  replace (i + n + 1)%Z with (i + S n)%Z by lia. destruct (span_gap t l i (i + S n) Span); [lia|].
  field. split; [lra | apply not_0_IZR; lia].
Qed.

(* Two pieces meet at a knot, unless coefficients differ where the knot is repeated more than n times. *)
Lemma pieces_meet t l k : is_span t l -> is_span t k -> t[l + 1] = t k ->
  forall (n : nat) c, (forall i, (l < i <= k - n)%Z -> c i = c[i - 1]) -> spline t n l c (t k) = spline t n k c (t k).
Proof.
  intros [Order Left] [_ Right] Knot.
  assert (Later : (l < k)%Z) by (apply Z.nle_gt; intros ?%Order; lra).
  assert (Same : forall i, (l < i <= k)%Z -> t i = t k).
  { intros i ?. assert (t[l + 1] <= t i <= t k) by (split; apply Order; lia). lra. }
  induction n; intros c Equal.
  - rewrite !spline_constant_degree. assert (Run : forall i, (l <= i <= k)%Z -> c i = c k); [|apply Run; lia].
    intros i. induction i as [i|i ? IH] using (range_induction (k - 1)); intros; [f_equal; lia|].
    rewrite <- IH, (Equal (i + 1)%Z), Z.add_simpl_r by lia. reflexivity.
  - rewrite !by_parts. apply IHn. intros i Hi.
    assert (Zero : forall j, (l < j <= k)%Z -> omega t (S n) j (t k) = 0).
    { intros j ?. unfold omega. in_reals. rewrite (Same j) by trivial. destruct Rlt_dec; ring. }
    rewrite (Zero i) by lia. destruct (Z.eq_dec (i - 1) l) as [->|].
    + rewrite omega_eq; rewrite (Same (l + S n)%Z) by lia; [field|]; lra.
    + rewrite (Zero (i - 1)%Z), <- (Equal (i - 1)%Z) by lia. ring.
Qed.

Lemma antiderivative_is_continuous t (n : nat) l k first c : is_span t l -> is_span t k -> t[l + 1] = t k ->
  (first <= l)%Z ->
  spline t (S n) l (integrated t n first c) (t k) = spline t (S n) k (integrated t n first c) (t k).
Proof.
  intros Left Right Knot ?. apply pieces_meet; trivial. intros i Hi. unfold integrated.
  rewrite (sum_last first i) by lia. in_reals.
  assert (t[l + 1] <= t i /\ t i <= t[i + n + 1] /\ t[i + n + 1] <= t k) by (repeat split; apply Left; lia).
  replace (t[i + n + 1] - t i) with 0 by lra. ring.
Qed.
