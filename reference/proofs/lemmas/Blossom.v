(* Polar forms: symmetric functions that are affine in each argument. Marsden's argument works for all of them,
   and each piece of a spline has one, its blossom. *)
From Splinecert Require Export Recurrence.

Record polar (f : list R -> R) : Prop := {
  polar_symmetric : forall xs ys, Permutation xs ys -> f xs = f ys;
  polar_affine : forall x xs, f (x :: xs) = (1 - x) * f (0 :: xs) + x * f (1 :: xs) }.

Lemma polar_fix f y : polar f -> polar (fun xs => f (y :: xs)).
Proof.
  intros [Symmetric Affine]. split; intros; [auto|].
  rewrite !(Symmetric (y :: _ :: xs) _ (perm_swap _ y xs)). apply Affine.
Qed.

Lemma polar_step f lo hi x xs : polar f -> lo < hi -> step lo hi x (f (lo :: xs)) (f (hi :: xs)) = f (x :: xs).
Proof. intros [_ Affine] ?. rewrite step_eq, (Affine lo), (Affine hi), (Affine x). field. lra. Qed.

(* Neighbouring runs of knots differ in one knot, and a step puts x in its place. *)
Lemma polar_level f t (n : nat) i x : polar f -> t i < t[i + S n] ->
  step t[i] t[i + S n] x (f (after t (i - 1) (S n))) (f (after t i (S n))) = f (x :: after t i n).
Proof.
  intros Polar Gap. rewrite (polar_symmetric f Polar _ _ (after_last_first t n i)).
  cbn [after]. rewrite Z.sub_add. replace (i + n + 1)%Z with (i + S n)%Z by lia. now apply polar_step.
Qed.

Lemma polar_marsden t n l x : is_span t l ->
  forall f, polar f -> spline t n l (fun i => f (after t i n)) x = f (repeat x n).
Proof.
  intros Span. induction n; intros f Polar; [now rewrite spline_constant_degree|].
  rewrite spline_level by trivial. cbn [repeat]. rewrite <- (IHn _ (polar_fix f x Polar)).
  apply spline_ext. intros i Hi. destruct (span_gap t l i (i + S n) Span); [lia|]. apply polar_level; trivial. lra.
Qed.

Lemma polar_derivative x n : forall f, polar f ->
  derivable_pt_lim (fun y => f (repeat y (S n))) x (INR (S n) * (f (1 :: repeat x n) - f (0 :: repeat x n))).
Proof.
  assert (Line : forall f g df dg, derivable_pt_lim f x df -> derivable_pt_lim g x dg ->
    forall h dh, (forall y, h y = (1 - y) * f y + y * g y) -> dh = g x - f x + (1 - x) * df + x * dg ->
    derivable_pt_lim h x dh).
  { intros f g df dg Hf Hg h dh Hh ->.
    replace h with (plus_fct (mult_fct (minus_fct (fct_cte 1) id) f) (mult_fct id g))
      by (extensionality y; now rewrite Hh).
    replace (_ + x * dg) with ((0 - 1) * f x + (1 - x) * df + (1 * g x + x * dg)) by ring.
    apply derivable_pt_lim_plus.
    - apply (derivable_pt_lim_mult (minus_fct (fct_cte 1) id)); trivial.
      apply derivable_pt_lim_minus; [apply derivable_pt_lim_const | apply derivable_pt_lim_id].
    - apply (derivable_pt_lim_mult id); trivial. apply derivable_pt_lim_id. }
  induction n; intros f Polar.
  - apply (Line _ _ _ _ (derivable_pt_lim_const (f (0 :: nil)) x) (derivable_pt_lim_const (f (1 :: nil)) x)).
    + intros. apply Polar.
    + unfold fct_cte. cbn. ring.
  - apply (Line _ _ _ _ (IHn _ (polar_fix f 0 Polar)) (IHn _ (polar_fix f 1 Polar))).
    + intros. apply Polar.
    + rewrite (S_INR (S n)). cbn [repeat].
      rewrite (polar_affine _ (polar_fix f 0 Polar) x), (polar_affine _ (polar_fix f 1 Polar) x).
      rewrite (polar_symmetric f Polar _ _ (perm_swap 0 1 _)). ring.
Qed.

Section Blossom.
Variables (t : Z -> R) (l : Z).
Hypothesis Span : is_span t l.

(* The triangle, with a point of its own for each level. *)
Fixpoint blossom (c : Z -> R) (xs : list R) : R :=
  match xs with nil => c l | x :: rest => blossom (level t (S (length rest)) x c) rest end.

Lemma blossom_combination p q xs : forall c d e,
  (forall i, (l - length xs <= i <= l)%Z -> e i = p * c i + q * d i) ->
  blossom e xs = p * blossom c xs + q * blossom d xs.
Proof.
  induction xs as [|x xs IH]; intros c d e H; cbn [blossom length] in *; [apply H; lia|].
  apply IH. intros. unfold level. rewrite !step_eq, !H by lia. ring.
Qed.

Lemma blossom_polar c : polar (blossom c).
Proof.
  split.
  - intros xs ys Same. revert c. induction Same as [|x xs ys Same IH|x y xs|]; intros c; cbn [blossom length].
    + reflexivity.
    + now rewrite IH, (Permutation_length Same).
    + set (n := length xs).
      rewrite (blossom_combination 1 0 xs (level t (S n) y (level t (S (S n)) x c)) c); [ring|].
      fold n. intros i Hi. unfold level. rewrite !step_eq.
      replace (i - 1 + S (S n))%Z with (i + S n)%Z by lia.
      destruct (span_gap t l i (i + S n) Span), (span_gap t l (i - 1) (i + S (S n)) Span); try lia.
      field. lra.
    + congruence.
  - intros. cbn [blossom]. apply blossom_combination. intros. unfold level. rewrite !step_eq. unfold Rdiv. ring.
Qed.

Lemma blossom_diagonal x n : forall c, blossom c (repeat x n) = spline t n l c x.
Proof.
  induction n; intros c; [now rewrite spline_constant_degree|].
  cbn [repeat blossom]. now rewrite IHn, repeat_length, spline_level.
Qed.

Lemma blossom_at_knots (n : nat) : forall c i, (l - n <= i <= l)%Z -> blossom c (after t i n) = c i.
Proof.
  induction n; intros c i Hi; [cbn; f_equal; lia|]. destruct (Z.eq_dec i l) as [->|].
  - rewrite (polar_symmetric _ (blossom_polar c) _ _ (after_last_first t n l)). cbn [blossom].
    rewrite IHn, after_length by lia. unfold level. rewrite step_eq.
    replace (l + n + 1)%Z with (l + S n)%Z by lia.
    destruct (span_gap t l l (l + S n) Span); [lia|]. field. lra.
  - cbn [after blossom]. rewrite IHn, after_length by lia. unfold level. rewrite step_eq, Z.add_simpl_r.
    destruct (span_gap t l (i + 1) (i + 1 + S n) Span); [lia|]. field. lra.
Qed.
End Blossom.
