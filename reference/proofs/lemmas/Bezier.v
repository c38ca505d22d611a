(* In exact arithmetic, the engine's loops give the Bezier form of a piece, and Horner's rule on that its value. *)
From Splinecert Require Export Theory.

Lemma horner_power {T} {arithmetic : Arithmetic T} (d : Z -> T) p q n : snd (horner d p q n) = power q n.
Proof. induction n; cbn [horner power]; [|destruct (horner d p q n); rewrite <- IHn]; reflexivity. Qed.

Lemma horner_next {T} {arithmetic : Arithmetic T} (d : Z -> T) p q n :
  fst (horner d p q (S n)) = add (multiply (fst (horner d p q n)) p) (multiply (d (S n)) (power q n)).
Proof. rewrite <- (horner_power d p). cbn [horner]. now destruct (horner d p q n). Qed.

Lemma power_eq (x : R) n : power x n = x ^ S n.
Proof. induction n; cbn [power]; [|rewrite IHn]; cbn; ring. Qed.

Lemma horner_scale (d e : Z -> R) w p q (n : nat) : (forall j, (0 <= j <= n)%Z -> e j = d j * w) ->
  fst (horner e p q n) = fst (horner d p q n) * w.
Proof.
  induction n; intros H; [apply H; lia|]. rewrite !horner_next, IHn, H by (intros; try apply H; lia). in_reals. ring.
Qed.

Lemma horner_pascal (a b : Z -> R) p q n : a[-1] = 0 ->
  fst (horner (fun j => a[j - 1] + b j) p q (S n)) = q * fst (horner a p q n) + fst (horner b p q (S n)).
Proof.
  intros Zero. induction n; [cbn; rewrite Zero; ring|].
  rewrite (horner_next _ p q (S n)), IHn, (horner_next b p q (S n)), (horner_next a). cbn [power]. in_reals.
  align a. ring.
Qed.

Lemma polar_prefix ys : forall f, polar f -> polar (fun xs => f (ys ++ xs)).
Proof. induction ys as [|y ys IH]; intros f Polar; [exact Polar | exact (IH _ (polar_fix f y Polar))]. Qed.

Definition at_ends (f : list R -> R) (lo hi : R) (n : nat) (j : Z) : R :=
  f (repeat lo (n - Z.to_nat j) ++ repeat hi (Z.to_nat j)).

Lemma bernstein lo hi x k n : forall f, polar f ->
  fst (horner (fun j => IZR (choose n j) * at_ends f lo hi n j) ((hi - x) * k) ((x - lo) * k) n) =
  ((hi - lo) * k) ^ n * f (repeat x n).
Proof.
  induction n; intros f Polar; [reflexivity|].
  set (term := fun y j => IZR (choose n j) * at_ends (fun xs => f (y :: xs)) lo hi n j).
  rewrite (horner_scale (fun j => term hi (j - 1)%Z + term lo j) _ 1).
  - rewrite horner_pascal by (unfold term; rewrite choose_outside by lia; ring).
    rewrite horner_next. unfold term. rewrite !IHn, choose_outside by (lia || now apply polar_fix).
    cbn [repeat pow]. in_reals.
    rewrite (polar_affine f Polar lo), (polar_affine f Polar hi), (polar_affine f Polar x). ring.
  - intros j Hj. unfold term, at_ends. cbn [choose]. unfold stored.
    rewrite plus_IZR, Rmult_1_r, Rmult_plus_distr_r. f_equal.
    + destruct (Z.eq_dec j 0); [rewrite choose_outside by lia; ring|]. f_equal.
      replace (Z.to_nat j) with (S (Z.to_nat (j - 1))) by lia. symmetry. apply Polar, Permutation_middle.
    + destruct (Z.eq_dec j (S n)); [rewrite choose_outside by lia; ring|].
      now replace (S n - Z.to_nat j)%nat with (S (n - Z.to_nat j)) by lia.
Qed.

Section Conversion.
Variables (t : Z -> R) (l : Z) (n : nat) (f : list R -> R).
Hypotheses (Span : is_span t l) (Polar : polar f).
Let F count xs := f (repeat (t l) count ++ xs).

Lemma absorb count xs : F count (t l :: xs) = F (S count) xs.
Proof. symmetry. apply Polar, Permutation_middle. Qed.

Lemma clamped_below (k : nat) : forall a : Z -> R, (k < n)%nat ->
  (forall j : nat, (j <= k)%nat -> a j = F (n - S k) (after t (l - k + j - 1) (S k))) ->
  (forall j : nat, (k < j <= n)%nat -> a j = F (n - j) (after t l j)) ->
  forall j : nat, (j <= n)%nat -> clamp_below t l k a j = F (n - j) (after t l j).
Proof.
  assert (Edge : forall k : nat, (k < n)%nat -> F (n - S k) (after t (l - k + k - 1) (S k)) = F (n - k) (after t l k)).
  { intros. cbn [after]. rewrite !Z.sub_add, absorb. f_equal. lia. }
  induction k; intros a Hk Open Done; cbn [clamp_below].
  - intros [|j] ?; [rewrite Open by lia; now apply Edge | apply Done; lia].
  - apply IHk; [lia | |]; intros j Hj; unfold stored; compare_indices.
    + replace (j + 1)%Z with (Z.of_nat (S j)) by lia. rewrite !Open by lia.
      set (i := (l - S k + j)%Z). destruct (span_gap t l i (i + S (S k)) Span); [lia|].
      replace (l - S k + S j - 1)%Z with i by lia. replace (l + 1 + j)%Z with (i + S (S k))%Z by lia.
      rewrite (polar_level (F _)), absorb by (now apply polar_prefix || lra). f_equal; [|f_equal]; lia.
    + destruct (Nat.eq_dec j (S k)) as [->|]; [rewrite Open by lia; now apply Edge | apply Done; lia].
Qed.

Lemma clamped_above (a : Z -> R) : (forall j : nat, (j <= n)%nat -> a j = F (n - j) (after t l j)) ->
  forall r j : nat, (j <= n)%nat ->
  clamp_above t l r a j = F (n - j) (repeat t[l + 1] (Nat.min j r) ++ after t l (j - r)).
Proof.
  intros Start. induction r; intros j Hj; cbn [clamp_above].
  { now rewrite Start, Nat.min_0_r, Nat.sub_0_r. }
  unfold stored. compare_indices.
  - destruct j as [|j]; [lia|]. replace (S j - 1)%Z with (Z.of_nat j) by lia. rewrite !IHr, !Nat.min_r by lia.
    replace (n - j)%nat with (S (n - S j)) by lia. replace (S j - r)%nat with (S (j - r)) by lia.
    pose proof (polar_prefix (repeat (t l) (n - S j)) f Polar : polar (F _)) as Fixed.
    rewrite <- absorb, after_last, app_assoc, <- (polar_symmetric _ Fixed _ _ (Permutation_cons_append _ _)).
    replace (l + (j - r)%nat + 1)%Z with (l + 1 + S j - S r)%Z by lia.
    destruct (span_gap t l l (l + 1 + S j - S r) Span); [lia|]. apply polar_step; trivial. lra.
  - rewrite IHr by lia. destruct (Nat.eq_dec j (S r)) as [->|]; [|do 3 f_equal; lia].
    rewrite Nat.min_r, Nat.min_id, Nat.sub_diag, app_nil_r by lia. replace (S r - r)%nat with 1%nat by lia.
    cbn [after repeat]. now rewrite repeat_cons.
Qed.
End Conversion.

Lemma bezier_is_blossom t (n : nat) l c j : is_span t l -> (1 <= n)%nat -> (0 <= j <= n)%Z ->
  bezier t n l c j = at_ends (blossom t l c) (t l) t[l + 1] n j.
Proof.
  intros Span Hn Hj. pose proof (blossom_polar t l Span c) as Polar. unfold at_ends, bezier.
  rewrite <- (Z2Nat.id j) at 1 by lia. rewrite (clamped_above t l n _ Span Polar); [| |lia].
  - do 2 f_equal. destruct (Nat.eq_dec (Z.to_nat j) n) as [->|].
    + destruct n; [lia|]. replace (S n - (S n - 1))%nat with 1%nat by lia. replace (Nat.min _ _) with n by lia.
      cbn [after repeat]. now rewrite repeat_cons.
    + replace (Z.to_nat j - _)%nat with O by lia. now rewrite Nat.min_l, app_nil_r by lia.
  - apply (clamped_below t l n _ Span Polar); [lia | |]; intros i Hi.
    + replace (S (n - 1)) with n by lia. rewrite Nat.sub_diag. cbn [repeat app].
      rewrite blossom_at_knots by (trivial; lia). f_equal. lia.
    + replace i with n by lia. rewrite Nat.sub_diag. cbn [repeat app].
      rewrite blossom_at_knots by (trivial; lia). f_equal. lia.
Qed.

(* With E added to each Bezier coefficient, which the error analysis needs. *)
Lemma horner_shifted t (n : nat) l c x k E (h := (t[l + 1] - t l) * k) : is_span t l -> (1 <= n)%nat -> k <> 0 ->
  fst (horner (fun j => (bezier t n l c j + E) * ((/ h) ^ n * IZR (choose n j))) ((t[l + 1] - x) * k) ((x - t l) * k) n) =
  spline t n l c x + E.
Proof.
  intros Span Hn Hk. set (f := fun xs => blossom t l c xs + E).
  rewrite (horner_scale (fun j => IZR (choose n j) * at_ends f (t l) t[l + 1] n j) _ ((/ h) ^ n)).
  - rewrite bernstein.
    + unfold f. fold h. rewrite blossom_diagonal, pow_inv by trivial. field.
      apply pow_nonzero, Rmult_integral_contrapositive. destruct Span. split; lra.
    + destruct (blossom_polar t l Span c) as [Symmetric Affine]. unfold f.
      split; [intros; f_equal; auto | intros y ys; rewrite (Affine y); ring].
  - intros. rewrite bezier_is_blossom by trivial. unfold at_ends, f. ring.
Qed.

Lemma horner_is_spline t (n : nat) l c x k : is_span t l -> (1 <= n)%nat -> k <> 0 ->
  fst (horner (scaled_bezier t n l c ((t[l + 1] - t l) * k)) ((t[l + 1] - x) * k) ((x - t l) * k) n) = spline t n l c x.
Proof.
  intros Span Hn Hk. rewrite <- (Rplus_0_r (spline _ _ _ _ _)), <- (horner_shifted t n l c x k 0) by trivial.
  rewrite <- Rmult_1_r. apply horner_scale. intros j Hj. unfold scaled_bezier. rewrite power_eq.
  replace (S (n - 1)) with n by lia. destruct (choose_ends n) as [First Last]. in_reals.
  compare_indices; subst; cbn [orb]; rewrite ?First, ?Last; ring.
Qed.
