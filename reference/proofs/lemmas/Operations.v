(* What one operation gives, in any format. *)
From Flocq Require Export Core.Core.
From Flocq Require Import Relative Plus_error IEEE754.BinarySingleNaN.
From Splinecert Require Export Sums Floats.

(* |x| <= b, in the form that linear arithmetic reads. *)
Notation within b x := (- b <= x <= b) (only parsing).
Notation two e := (bpow radix2 e).

Lemma within_product {X Y x y} : within X x -> within Y y -> within (X * Y) (x * y).
Proof. nra. Qed.

Lemma within_abs x : within (Rabs x) x.
Proof. apply Rabs_le_inv, Rle_refl. Qed.

Lemma growth x k : 0 <= x -> INR k * x <= 1 -> 1 <= (1 + x) ^ k <= 1 + INR k * x + (INR k * x) ^ 2.
Proof.
  intros Hx Small. split; [apply pow_R1_Rle; lra|]. induction k; [cbn; lra|].
  rewrite S_INR in *. pose proof (pos_INR k) as Hk. specialize (IHk ltac:(lra)).
  apply (Rmult_le_compat_l (1 + x)) in IHk; [|lra].
  assert (0 <= INR k * x * x * (1 - INR k * x)) by (repeat apply Rmult_le_pos; lra).
  assert (0 <= x * x) by now apply Rmult_le_pos. cbn [pow] in *. lra.
Qed.

Definition exponents (F : Format) : Z -> Z := FLT_exp (3 - range F - bits F) (bits F).
Definition rounded (F : Format) : R -> R := round radix2 (exponents F) ZnearestE.
Notation held F := (generic_format radix2 (exponents F)).

#[export] Instance exponents_valid F : Valid_exp (exponents F) := FLT_exp_valid _ _.

(* The most that an underflow loses. *)
Definition underflow (F : Format) : R := roundoff F * smallest_normal F.

Section Format.
Context {F : Format}.
Implicit Types a b c : number F.
Notation u := (roundoff F).

Lemma format_sizes : (0 < bits F < range F)%Z.
Proof. split; apply F. Qed.

Lemma roundoff_range : 0 < u <= / 2.
Proof. split; [apply bpow_gt_0 | apply (bpow_le radix2 _ (-1)); pose proof format_sizes; lia]. Qed.

Lemma normal_range : 0 < smallest_normal F <= 1.
Proof. split; [apply bpow_gt_0 | apply (bpow_le radix2 _ 0); pose proof format_sizes; lia]. Qed.

Lemma underflow_range : 0 < underflow F <= u.
Proof. pose proof roundoff_range. pose proof normal_range. unfold underflow. nra. Qed.

Lemma flocq_roundoff : u_ro radix2 (bits F) = u.
Proof. unfold u_ro, roundoff. change (/ 2) with (two (-1)). rewrite <- bpow_plus. f_equal. lia. Qed.

Lemma real_held a : held F (real a).
Proof. apply generic_format_B2R. Qed.

Lemma rounded_exact x : held F x -> rounded F x = x.
Proof. apply round_generic. auto with typeclass_instances. Qed.

Lemma rounded_order x y : x <= y -> rounded F x <= rounded F y.
Proof. apply round_le; auto with typeclass_instances. Qed.

Lemma rounded_zero : rounded F 0 = 0.
Proof. apply rounded_exact, generic_format_0. Qed.

Lemma power_held e : (3 - range F - bits F <= e)%Z -> held F (two e).
Proof. apply generic_format_FLT_bpow, F. Qed.

Lemma multiple_held m e : (Z.abs m < 2 ^ bits F)%Z -> (3 - range F - bits F <= e)%Z -> held F (IZR m * two e).
Proof. intros. apply generic_format_FLT. now exists (Float radix2 m e). Qed.

(* Half a unit in the last place. *)
Lemma binade_error e x : (2 - range F <= e)%Z -> within (2 * two e) x -> within (u * two e) (rounded F x - x).
Proof.
  intros Normal Size%Rabs_le. pose proof format_sizes. rewrite <- (bpow_plus_1 radix2) in Size.
  apply Rabs_le_inv. unfold roundoff. rewrite <- bpow_plus. destruct Size as [Below|Edge].
  - eapply Rle_trans; [apply error_le_half_ulp; auto with typeclass_instances|].
    replace (- bits F + e)%Z with (-1 + (e + 1 - bits F))%Z by lia. rewrite (bpow_plus _ (-1)).
    apply Rmult_le_compat_l; [apply (bpow_ge_0 radix2 (-1))|]. destruct (Req_dec x 0) as [->|Nonzero].
    + unfold exponents. rewrite ulp_FLT_0 by apply F. apply bpow_le. lia.
    + rewrite ulp_neq_0 by trivial. apply bpow_le. pose proof (mag_le_bpow _ _ _ Nonzero Below).
      unfold cexp, exponents, FLT_exp. lia.
  - rewrite rounded_exact, Rminus_eq_0, Rabs_R0; [apply bpow_ge_0|].
    apply generic_format_abs_inv. rewrite Edge. apply power_held. lia.
Qed.

(* Underflow is an error of u times the least normal number, so it is relative to any size that reaches that. *)
Lemma normal_error X x : within X x -> smallest_normal F <= X -> within (u * X) (rounded F x - x).
Proof.
  intros Size%Rabs_le Normal. pose proof roundoff_range.
  destruct (Rlt_le_dec (Rabs x) (smallest_normal F)) as [Small|Large].
  - apply Rabs_def2 in Small. pose proof (binade_error _ x (Z.le_refl _)) as Error. fold (smallest_normal F) in Error.
    specialize (Error ltac:(lra)). nra.
  - unfold smallest_normal in Large. replace (2 - range F)%Z with (3 - range F - bits F + bits F - 1)%Z in Large by lia.
    apply (relative_error_N_FLT radix2 _ _ (has_bits F) (fun n => negb (Z.even n))) in Large.
    change (Rabs (rounded F x - x) <= u_ro radix2 (bits F) * Rabs x) in Large. rewrite flocq_roundoff in Large.
    apply Rabs_le_inv. nra.
Qed.

Lemma any_error X x : within X x -> within (u * X + underflow F) (rounded F x - x).
Proof.
  intros. pose proof normal_range. pose proof (normal_error (X + smallest_normal F) x). unfold underflow. lra.
Qed.

(* A rounded sum is the exact one times 1 + e, and the exact one is the rounded one times 1 + f. *)
Lemma sum_factors x y : held F x -> held F y ->
  exists e f, within u e /\ within u f /\ rounded F (x + y) = (x + y) * (1 + e) /\ x + y = rounded F (x + y) * (1 + f).
Proof.
  intros Hx Hy. destruct (FLT_plus_error_N_ex radix2 _ _ (fun n => negb (Z.even n)) x y Hx Hy) as (e & He & ?).
  destruct (FLT_plus_error_N_round_ex radix2 _ _ (fun n => negb (Z.even n)) x y Hx Hy) as (f & Hf & ?).
  pose proof (u_rod1pu_ro_le_u_ro radix2 (bits F)). rewrite flocq_roundoff in *.
  exists e, f. do 2 (split; [apply Rabs_le_inv; lra|]). now split.
Qed.

Lemma addition_error X x y : held F x -> held F y -> within X (x + y) -> within (u * X) (rounded F (x + y) - (x + y)).
Proof.
  intros Hx Hy Size. destruct (sum_factors x y Hx Hy) as (e & _ & Small & _ & -> & _).
  pose proof (within_product Small Size). lra.
Qed.

(* Flocq's theorems have this form: the result is rounded, unless it overflows. *)
Notation fits r := (Rlt_bool (Rabs (round radix2 (SpecFloat.fexp (bits F) (range F)) (round_mode mode_NE) r))
  (two (range F))).

Lemma no_overflow r : within (two (range F - 1)) r -> fits r = true.
Proof.
  intros H%Rabs_le. pose proof format_sizes.
  apply Rlt_bool_true, (Rle_lt_trans _ (two (range F - 1))); [|apply bpow_lt; lia].
  apply (abs_round_le_generic radix2 (exponents F)); auto with typeclass_instances. apply power_held. lia.
Qed.

Lemma overflown a s : B2SF a = binary_overflow (bits F) (range F) mode_NE s -> finite a -> False.
Proof. now destruct a. Qed.

Lemma add_finite a b : finite a -> finite b -> within (two (range F - 1)) (real a + real b) -> finite (add a b).
Proof.
  intros Fa Fb H%no_overflow. generalize (Bplus_correct _ _ F F mode_NE a b Fa Fb). unfold real in H. now rewrite H.
Qed.

Lemma subtract_finite a b : finite a -> finite b -> within (two (range F - 1)) (real a - real b) ->
  finite (subtract a b).
Proof.
  intros Fa Fb H%no_overflow. generalize (Bminus_correct _ _ F F mode_NE a b Fa Fb). unfold real in H. now rewrite H.
Qed.

Lemma multiply_finite a b : finite a -> finite b -> within (two (range F - 1)) (real a * real b) ->
  finite (multiply a b).
Proof.
  intros Fa Fb H%no_overflow. generalize (Bmult_correct _ _ F F mode_NE a b). unfold real in H. now rewrite H, Fa, Fb.
Qed.

Lemma divide_finite a b : finite a -> real b <> 0 -> within (two (range F - 1)) (real a / real b) ->
  finite (divide a b).
Proof.
  intros Fa Hb H%no_overflow. generalize (Bdiv_correct _ _ F F mode_NE a b Hb). unfold real in H. now rewrite H, Fa.
Qed.

Lemma fused_finite a b c : finite a -> finite b -> finite c ->
  within (two (range F - 1)) (real a * real b + real c) -> finite (fused_multiply_add a b c).
Proof.
  intros Fa Fb Fc H%no_overflow. generalize (Bfma_correct _ _ F F mode_NE a b c Fa Fb Fc).
  unfold real in H. cbv zeta. now rewrite H.
Qed.

(* A result is finite only if all that led to it was. *)
Lemma add_value a b : finite (add a b) -> (finite a /\ finite b) /\ real (add a b) = rounded F (real a + real b).
Proof.
  intros Finite. assert (finite a /\ finite b) as [Fa Fb] by now destruct a as [|[]| |], b as [|[]| |].
  split; auto. generalize (Bplus_correct _ _ F F mode_NE a b Fa Fb). destruct Rlt_bool; [easy|].
  now intros [[]%overflown _].
Qed.

Lemma subtract_value a b : finite (subtract a b) ->
  (finite a /\ finite b) /\ real (subtract a b) = rounded F (real a - real b).
Proof.
  intros Finite. assert (finite a /\ finite b) as [Fa Fb] by now destruct a as [|[]| |], b as [|[]| |].
  split; auto. generalize (Bminus_correct _ _ F F mode_NE a b Fa Fb). destruct Rlt_bool; [easy|].
  now intros [[]%overflown _].
Qed.

Lemma multiply_value a b : finite (multiply a b) ->
  (finite a /\ finite b) /\ real (multiply a b) = rounded F (real a * real b).
Proof.
  intros Finite. split; [now destruct a, b|].
  generalize (Bmult_correct _ _ F F mode_NE a b). destruct Rlt_bool; [easy|]. now intros []%overflown.
Qed.

Lemma divide_value a b : real b <> 0 -> finite (divide a b) ->
  finite a /\ real (divide a b) = rounded F (real a / real b).
Proof.
  intros Hb Finite. split; [now destruct a, b|].
  generalize (Bdiv_correct _ _ F F mode_NE a b Hb). destruct Rlt_bool; [easy|]. now intros []%overflown.
Qed.

Lemma fused_value a b c : finite (fused_multiply_add a b c) ->
  (finite a /\ finite b /\ finite c) /\ real (fused_multiply_add a b c) = rounded F (real a * real b + real c).
Proof.
  intros Finite. assert (finite a /\ finite b /\ finite c) as (Fa & Fb & Fc).
  { revert Finite. destruct a, b, c; try easy; cbn; now destruct Bool.eqb. }
  split; auto. generalize (Bfma_correct _ _ F F mode_NE a b c Fa Fb Fc). cbv zeta.
  destruct Rlt_bool; [easy|]. now intros []%overflown.
Qed.

Lemma make_exact m e : (Z.abs m < 2 ^ bits F)%Z -> (3 - range F - bits F <= e)%Z ->
  within (two (range F - 1)) (IZR m * two e) -> finite (make F m e) /\ real (make F m e) = IZR m * two e.
Proof.
  intros Hm He H%no_overflow. generalize (binary_normalize_correct _ _ F F mode_NE m e false).
  cbv zeta. unfold F2R. cbn [Fnum Fexp]. rewrite H, round_generic; auto with typeclass_instances; [easy|].
  now apply multiple_held.
Qed.

Lemma whole_exact m : (Z.abs m < 2 ^ bits F)%Z -> finite (whole m : number F) /\ real (whole m : number F) = IZR m.
Proof.
  intros H. pose proof format_sizes. rewrite <- (Rmult_1_r (IZR m)). apply (make_exact m 0); [trivial | lia |].
  apply Rabs_le_inv. rewrite Rmult_1_r, <- abs_IZR. apply (Rle_trans _ (two (bits F))); [|apply bpow_le; lia].
  rewrite <- IZR_Zpower by lia. now apply IZR_le, Z.lt_le_incl.
Qed.

Lemma one_exact : finite (whole 1 : number F) /\ real (whole 1 : number F) = 1.
Proof. apply whole_exact, (Z.pow_gt_1 2); [lia | apply F]. Qed.

Lemma less_exact a b : finite a -> finite b -> less a b = less (real a) (real b).
Proof.
  intros. cbn [less floats reals]. rewrite Bltb_correct by trivial.
  destruct Rlt_dec; [apply Rlt_bool_true | apply Rlt_bool_false, Rnot_lt_le]; trivial.
Qed.
End Format.
