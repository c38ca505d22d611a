(* Finite sums, runs of knots, and the tactics that the other files share. *)
From Coq Require Export Lia Lra Permutation FunctionalExtensionality.
From Splinecert Require Export Definitions.
#[global] Open Scope R_scope.

(* Puts the operations of R in place of those of the instance. *)
Ltac in_reals := unfold stored in *; cbn [whole add subtract multiply reciprocal less reals] in *.

(* Writes equal indices of f alike throughout the goal. *)
Ltac align f :=
  repeat match goal with |- context [f ?a] => match goal with |- context [f ?b] =>
    tryif constr_eq a b then fail else (replace (f a) with (f b) by (f_equal; lia)) end end.

(* Splits on each comparison of integers, and drops the cases that cannot be. *)
Ltac compare_indices :=
  repeat match goal with
  | |- context [(?a <=? ?b)%Z] => destruct (Z.leb_spec a b); try lia
  | |- context [(?a <? ?b)%Z] => destruct (Z.ltb_spec a b); try lia
  | |- context [(?a =? ?b)%Z] => destruct (Z.eqb_spec a b); try lia
  end.

Lemma after_length {T} (t : Z -> T) n : forall a, length (after t a n) = n.
Proof. induction n; intros; cbn; auto. Qed.

Lemma after_last {T} (t : Z -> T) (n : nat) : forall a, after t a (S n) = after t a n ++ t[a + n + 1] :: nil.
Proof.
  induction n; intros a.
  - cbn [after app]. do 2 f_equal. lia.
  - change (after t a (S (S n))) with (t[a + 1] :: after t (a + 1) (S n)). rewrite IHn.
    cbn [after app]. do 4 f_equal. lia.
Qed.

Lemma after_last_first {T} (t : Z -> T) (n : nat) a : Permutation (after t a (S n)) (t[a + n + 1] :: after t a n).
Proof. rewrite after_last. symmetry. apply Permutation_cons_append. Qed.

Lemma after_ext {T} (f g : Z -> T) (n : nat) : forall a b,
  (forall j, (1 <= j <= n)%Z -> f[a + j] = g[b + j]) -> after f a n = after g b n.
Proof.
  induction n; intros a b H; cbn [after]; f_equal.
  - apply H. lia.
  - apply IHn. intros j Hj. rewrite <- !Z.add_assoc. apply H. lia.
Qed.

Lemma sum_empty a b (f : Z -> R) : (b < a)%Z -> sum a b f = 0.
Proof. intros. unfold sum. now replace (Z.to_nat _) with O by lia. Qed.

Lemma sum_first a b (f : Z -> R) : (a <= b)%Z -> sum a b f = f a + sum (a + 1) b f.
Proof.
  intros. unfold sum. replace (Z.to_nat (b - a + 1)) with (S (Z.to_nat (b - (a + 1) + 1))) by lia.
  cbn [after fold_right]. now rewrite Z.sub_add, Z.add_simpl_r.
Qed.

Lemma range_induction b (P : Z -> Prop) :
  (forall a, (b < a)%Z -> P a) -> (forall a, (a <= b)%Z -> P[a + 1] -> P a) -> forall a, P a.
Proof.
  intros Empty First a. remember (Z.to_nat (b - a + 1)) as n eqn:E. revert a E.
  induction n; intros; [apply Empty | apply First, IHn]; lia.
Qed.

Lemma sum_split a m b (f : Z -> R) : (a <= m + 1)%Z -> (m <= b)%Z -> sum a b f = sum a m f + sum (m + 1) b f.
Proof.
  induction a as [a|a ? IH] using (range_induction m); intros.
  - rewrite (sum_empty a m) by lia. replace a with (m + 1)%Z by lia. ring.
  - rewrite (sum_first a b), (sum_first a m), IH by lia. ring.
Qed.

Lemma sum_one a (f : Z -> R) : sum a a f = f a.
Proof. rewrite sum_first, sum_empty by lia. ring. Qed.

Lemma sum_last a b (f : Z -> R) : (a <= b)%Z -> sum a b f = sum a (b - 1) f + f b.
Proof. intros. now rewrite (sum_split a (b - 1)), Z.sub_add, sum_one by lia. Qed.

Lemma sum_ext a b (f g : Z -> R) : (forall i, (a <= i <= b)%Z -> f i = g i) -> sum a b f = sum a b g.
Proof. intros H. unfold sum. f_equal. apply after_ext. intros. apply H. lia. Qed.

Lemma sum_shift a b (f : Z -> R) : sum (a + 1) (b + 1) f = sum a b (fun i => f[i + 1]).
Proof.
  unfold sum. replace (b + 1 - (a + 1))%Z with (b - a)%Z by lia. f_equal.
  apply after_ext. intros. f_equal. lia.
Qed.

Lemma sum_le a b (f g : Z -> R) : (forall i, (a <= i <= b)%Z -> f i <= g i) -> sum a b f <= sum a b g.
Proof.
  induction a as [a|a ? IH] using (range_induction b); intros Hfg.
  - rewrite !sum_empty by lia. lra.
  - rewrite !(sum_first a) by lia. apply Rplus_le_compat; [|apply IH; intros]; apply Hfg; lia.
Qed.

Definition is_linear (L : (Z -> R) -> R) : Prop :=
  forall p q f g, L (fun i => p * f i + q * g i) = p * L f + q * L g.

Section Linear.
Context {L : (Z -> R) -> R} (HL : is_linear L).

Lemma linear_ext p q f g h : (forall i, h i = p * f i + q * g i) -> L h = p * L f + q * L g.
Proof. intros H. rewrite <- HL. f_equal. now extensionality i. Qed.

Lemma linear_zero : L (fun _ => 0) = 0.
Proof. rewrite (linear_ext 0 0 IZR IZR) by (intros; ring). ring. Qed.

Lemma linear_scale p f : L (fun i => f i * p) = L f * p.
Proof. rewrite (linear_ext p 0 f f) by (intros; ring). ring. Qed.

Lemma linear_add f g : L (fun i => f i + g i) = L f + L g.
Proof. rewrite (linear_ext 1 1 f g) by (intros; ring). ring. Qed.

Lemma linear_sum a b (f : Z -> Z -> R) : L (fun i => sum a b (f i)) = sum a b (fun k => L (fun i => f i k)).
Proof.
  induction a as [a|a ? IH] using (range_induction b).
  - rewrite sum_empty, <- linear_zero by lia. f_equal. extensionality i. now apply sum_empty.
  - rewrite sum_first, <- IH, <- linear_add by lia. f_equal. extensionality i. now apply sum_first.
Qed.
End Linear.

Lemma sum_linear a b : is_linear (sum a b).
Proof.
  intros p q f g. induction a as [a|a ? IH] using (range_induction b).
  - rewrite !sum_empty by lia. ring.
  - rewrite !(sum_first a), IH by lia. ring.
Qed.

Lemma sum_zero a b (f : Z -> R) : (forall i, (a <= i <= b)%Z -> f i = 0) -> sum a b f = 0.
Proof. intros H. rewrite (sum_ext _ _ _ _ H). apply (linear_zero (sum_linear a b)). Qed.

Lemma choose_outside (n : nat) : forall k, (k < 0 \/ n < k)%Z -> choose n k = 0%Z.
Proof. induction n; intros; cbn [choose]; unfold stored; [compare_indices | rewrite !IHn]; lia. Qed.

Lemma choose_inside (n : nat) : forall k, (0 <= k <= n)%Z -> (1 <= choose n k <= 2 ^ n)%Z.
Proof.
  induction n; intros k Hk; cbn [choose]; unfold stored; [compare_indices; cbn; lia|].
  rewrite Nat2Z.inj_succ, Z.pow_succ_r by lia.
  pose proof (IHn k). pose proof (IHn (k - 1)%Z).
  pose proof (choose_outside n k). pose proof (choose_outside n (k - 1)). lia.
Qed.

Lemma choose_ends (n : nat) : choose n 0 = 1%Z /\ choose n n = 1%Z.
Proof.
  induction n as [|n [First Last]]; [easy|]. cbn [choose]. unfold stored.
  rewrite First, (choose_outside n (0 - 1)), (choose_outside n (S n)) by lia.
  replace (S n - 1)%Z with (Z.of_nat n); lia.
Qed.
