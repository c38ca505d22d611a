(* The spline of the examples, and the hypotheses that it meets. *)
From Splinecert Require Import Leibniz TriangleBound Embedding.

Definition whole_knot (i : Z) : Z := (if i <=? 3 then 0 else if i <=? 5 then 1 else 4)%Z.
Definition whole_coefficient (i : Z) : Z := (if Z.even i then i else - i)%Z.
Definition knot (i : Z) : R := IZR (whole_knot i).
Definition coefficient (i : Z) : R := IZR (whole_coefficient i).
Definition zero_on_the_span (i : Z) : R := if (i <? 2)%Z then 1 else 0.

Definition sample : Input :=
  {| t_ i := whole (whole_knot i); n_ := 3; l_ := 5; c_ i := whole (whole_coefficient i); x_ := whole 2; M_ := 5 |}.

Lemma sample_values :
  after knot (-1) 10 = map IZR (0 :: 0 :: 0 :: 0 :: 1 :: 1 :: 4 :: 4 :: 4 :: 4 :: nil)%Z /\
  after coefficient (-1) 6 = map IZR (0 :: -1 :: 2 :: -3 :: 4 :: -5 :: nil)%Z /\
  spline knot 3 5 coefficient 2 = - 11 / 27.
Proof.
  do 2 (split; [reflexivity|]). change (- 11 / 27) with (Q2R (-11 # 27)).
  change (-11 # 27)%Q with (spline (fun i => whole (whole_knot i)) 3 5 (fun i => whole (whole_coefficient i))
    (whole 2)).
  rewrite keeps_spline. f_equal; try extensionality i; now rewrite keeps_whole.
Qed.

Lemma ordered : nondecreasing knot.
Proof. intros i j ?. apply IZR_le. unfold whole_knot. compare_indices. Qed.

Lemma inside : knot 5 <= 2 < knot (5 + 1).
Proof. change (1 <= 2 < 4). lra. Qed.

Lemma on_the_span : knot 5 <= 2 <= knot (5 + 1).
Proof. pose proof inside. lra. Qed.

Lemma spanned : is_span knot 5.
Proof. pose proof inside. split; [apply ordered | lra]. Qed.

Lemma past_a_support : 2 < knot 1 \/ knot (1 + 3%nat + 1) <= 2.
Proof. right. apply inside. Qed.

Lemma all_active : (0 <= 5 - 3%nat /\ 5 <= 5)%Z.
Proof. lia. Qed.

Lemma one_active : (5 - 3%nat <= 4 <= 5)%Z.
Proof. lia. Qed.

Lemma vanishes x : 1 < x < 4 -> spline knot 3 5 zero_on_the_span x = 0.
Proof. intros _. apply sum_zero. intros. unfold zero_on_the_span. in_reals. compare_indices. ring. Qed.

Lemma in_range e : (3 <= e)%Z -> within_range e sample.
Proof.
  intros. assert (8 <= two e) by now apply (bpow_le radix2 3).
  assert (two (- e) <= 1) by (apply (bpow_le radix2 _ 0); lia).
  assert (Small : forall m, (Z.abs m <= 5)%Z -> finite (whole m) /\ real (whole m) = IZR m /\ Rabs (IZR m) <= 5).
  { intros m Size. destruct (@whole_exact binary64 m); [cbn [bits binary64]; lia|]. rewrite <- abs_IZR.
    auto using IZR_le. }
  assert (Knots : forall i, (Z.abs (whole_knot i) <= 5)%Z) by (intros; unfold whole_knot; compare_indices).
  assert (Same : forall i, real (whole (whole_knot i)) = knot i) by (intros; apply Small, Knots).
  destruct (Small 2%Z) as (? & Two & _); [lia|]. cbn [within_range sample]. rewrite !Same, Two.
  split; [intros i j; rewrite !Same; apply ordered|].
  split; [intros i; destruct (Small _ (Knots i)) as (? & -> & ?); split; [trivial | lra]|].
  split; [change (two (- e) <= 4 - 1); lra|]. split; [|pose proof on_the_span; repeat split; trivial; lra].
  intros i ?. destruct (Small (whole_coefficient i)) as (? & -> & ?); auto. unfold whole_coefficient.
  destruct Z.even; lia.
Qed.

Lemma in_wide_range : within_range 1000 sample.
Proof. now apply in_range. Qed.

Lemma in_narrow_range : within_range 900 sample.
Proof. now apply in_range. Qed.

Lemma far_from_overflow : (1 + u) ^ (6 * 3) * (1 + 2 * least_normal) ^ 3 * (1 + 5) <= two 1023.
Proof.
  pose proof least_normal_range as Tiny. rewrite u_eq in *. pose proof (two_le 10 1023 eq_refl : 1024 <= _).
  assert (0 <= (1 + 2 * least_normal) ^ 3 <= 2 ^ 3) by (split; [apply pow_le | apply pow_incr]; lra).
  cbn [Nat.mul Nat.add]. set (slack := _ ^ 3) in *. lra.
Qed.

Lemma under_a_million : (n_ sample <= 1000000)%Z.
Proof. easy. Qed.

Lemma at_most_25 : (1 <= n_ sample <= 25)%nat.
Proof. cbn. lia. Qed.

(* The sample along every axis, with the weights 1 and 2. *)
Definition real_sample (_ : nat) : Axis := Build_Axis knot 3 5 0 2.
Definition real_weight (j : nat -> Z) : R := if Z.even (j 0%nat) then 1 else 2.

Lemma weights_do_not_vanish : tensor 2
  (at_orders (at_point real_sample 0 2) (none (1 :: 1 :: nil)%nat)) real_weight <> 0.
Proof.
  apply Rgt_not_eq, (Rlt_le_trans _ 1); [lra|]. apply (mean_range _ _ _ 1 2); [| |apply corner_in_window].
  - intros v [<-|[<-|[]]]; exact (conj eq_refl (conj spanned on_the_span)).
  - intros j _. unfold real_weight. destruct Z.even; lra.
Qed.

Lemma within_five i : (5 - 3%nat <= i <= 5)%Z -> -5 <= coefficient i <= 5.
Proof. intros. unfold coefficient, whole_coefficient. split; apply IZR_le; destruct Z.even; lia. Qed.

Lemma a_third (v : nat) : 0 <= / 3 <= 1.
Proof. lra. Qed.

Lemma terms_in_range (j : nat -> Z) : (forall v, 0 <= j v <= 3%nat)%Z ->
  0 * real_weight j <= IZR (j 1%nat) <= 3 * real_weight j.
Proof.
  intros H. destruct (H 1%nat) as [?%IZR_le Most%IZR_le]. cbn in Most. unfold real_weight. destruct Z.even; lra.
Qed.

Lemma first_span : is_span knot 3.
Proof. split; [apply ordered | change (0 < 1); lra]. Qed.

Lemma from_the_first : (0 <= 3 - 3%nat)%Z.
Proof. easy. Qed.
