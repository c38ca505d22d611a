(* One operation on doubles, and how relative errors pass through it. *)
From Flocq Require Export Core.Core.
From Flocq Require Import Relative Plus_error IEEE754.BinarySingleNaN.
From Splinecert Require Export Operations Accuracy.

(* Where nothing says otherwise, a number is a double. *)
Existing Class Format.
#[export] Existing Instance binary64.

Notation representable := (generic_format radix2 (FLT_exp (-1074) 53)).
#[export] Instance has_digits : Prec_gt_0 53 := eq_refl.
Definition nearest : R -> R := round radix2 (FLT_exp (-1074) 53) ZnearestE.
Definition huge : R := two 1023.

Lemma u_eq : u = / 9007199254740992.
Proof. reflexivity. Qed.

Lemma least_normal_range : 0 < least_normal <= u * u.
Proof. split; [apply bpow_gt_0|]. unfold u. rewrite <- bpow_plus. now apply bpow_le. Qed.

Lemma two_le a b : (a <=? b)%Z = true -> two a <= two b.
Proof. intros. now apply bpow_le, Z.leb_le. Qed.

(* Gives linear arithmetic the ratio of two powers of two, and not their hundreds of digits. *)
Lemma two_ratio a k b : (a + Zpos k <=? b)%Z = true -> 0 < two a /\ IZR (Z.pow_pos 2 k) * two a <= two b.
Proof.
  intros. split; [apply bpow_gt_0|]. change (IZR _) with (two (Zpos k)).
  rewrite <- bpow_plus, Z.add_comm. now apply two_le.
Qed.

Ltac ratio a k b :=
  let H := fresh "Ratio" in let value := eval vm_compute in (Z.pow_pos 2 k) in
  pose proof (two_ratio a k b eq_refl) as H; change (Z.pow_pos 2 k) with value in H.

Lemma real_representable a : representable (real a).
Proof. apply (real_held a). Qed.

Lemma nearest_exact x : representable x -> nearest x = x.
Proof. apply (@rounded_exact binary64). Qed.

Lemma u_is_roundoff : u_ro radix2 53 = u.
Proof. apply (@flocq_roundoff binary64). Qed.

Lemma nearest_error X x : within X x -> least_normal <= X -> within (u * X) (nearest x - x).
Proof. apply (@normal_error binary64). Qed.

Lemma subnormal_error x : Rabs x < least_normal -> within (u * least_normal) (nearest x - x).
Proof. intros ?%Rabs_def2. apply nearest_error; lra. Qed.

Lemma sum_error X x y : representable x -> representable y -> within X (x + y) ->
  within (u * X) (nearest (x + y) - (x + y)).
Proof. apply (@addition_error binary64). Qed.

(* The double a is what an operation gives whose exact result is r. *)
Definition rounds (a : double) (r : R) : Prop := within huge r -> finite a /\ real a = nearest r.

Lemma rounds_by a r : (within huge r -> finite a) -> (finite a -> real a = nearest r) -> rounds a r.
Proof. intros Finite Value Fits. auto. Qed.

Lemma add_rounds {a b} : finite a -> finite b -> rounds (add a b) (real a + real b).
Proof. intros. apply rounds_by; [now apply (@add_finite binary64) | apply (@add_value binary64)]. Qed.

Lemma subtract_rounds {a b} : finite a -> finite b -> rounds (subtract a b) (real a - real b).
Proof. intros. apply rounds_by; [now apply (@subtract_finite binary64) | apply (@subtract_value binary64)]. Qed.

Lemma multiply_rounds {a b} : finite a -> finite b -> rounds (multiply a b) (real a * real b).
Proof. intros. apply rounds_by; [now apply (@multiply_finite binary64) | apply (@multiply_value binary64)]. Qed.

Lemma fused_rounds {a b c} : finite a -> finite b -> finite c ->
  rounds (fused_multiply_add a b c) (real a * real b + real c).
Proof. intros. apply rounds_by; [now apply (@fused_finite binary64) | apply (@fused_value binary64)]. Qed.

Lemma reciprocal_rounds a : real a <> 0 -> rounds (reciprocal a) (/ real a).
Proof.
  intros Ha. destruct (@whole_exact binary64 1 eq_refl) as [F One].
  replace (/ real a) with (real (whole 1) / real a) by (rewrite One; lra).
  apply rounds_by; [now apply (@divide_finite binary64) | exact (fun H => proj2 (divide_value (whole 1) a Ha H))].
Qed.

Lemma negate_exact {a} : finite a -> finite (negate a) /\ real (negate a) = - real a.
Proof. unfold finite, negate. rewrite is_finite_Bopp. split; [trivial | apply B2R_Bopp]. Qed.

Lemma normalising_scale_exact a : two (-1000) <= real a <= two 1000 ->
  exists e, finite (normalising_scale a) /\ real (normalising_scale a) = two e /\ 1 <= real a * two e <= 2.
Proof.
  pose proof (bpow_gt_0 radix2 (-1000)) as Positive.
  destruct a as [| | |[|] m e ?]; unfold real; cbn [B2R normalising_scale cond_Zopp]; intros Range; try lra.
  { pose proof (F2R_lt_0 radix2 (Float radix2 (- Zpos m) e) eq_refl). lra. }
  set (k := Z.log2 (Zpos m)). set (a := F2R _) in *.
  assert (Size : two (k + e) <= a <= two (k + 1 + e)).
  { pose proof (Z.log2_spec (Zpos m) eq_refl) as Digits. pose proof (Z.log2_nonneg (Zpos m)). fold k in Digits.
    rewrite !(bpow_plus _ _ e), <- !(IZR_Zpower radix2 k), <- (IZR_Zpower radix2 (k + 1)) by (unfold k; lia).
    split; apply Rmult_le_compat_r; try apply bpow_ge_0; apply IZR_le; [apply Digits | apply Z.lt_le_incl, Digits]. }
  assert (k + e <= 1000)%Z by (apply (le_bpow radix2); lra).
  assert (-1000 <= k + 1 + e)%Z by (apply (le_bpow radix2); lra).
  exists (- (k + e))%Z. pose proof (bpow_gt_0 radix2 (- (k + e))).
  destruct (@make_exact binary64 1 (- (k + e))) as [F Value]; [easy | cbn [range bits binary64]; lia | |].
  { assert (two (- (k + e)) <= two 1023) by (apply bpow_le; lia). change (range _ - 1)%Z with 1023%Z. lra. }
  rewrite Rmult_1_l in Value. split; [exact F|]. split; [exact Value|].
  replace 1 with (two (k + e) * two (- (k + e))) by now rewrite <- bpow_plus, Z.add_opp_diag_r.
  replace 2 with (two (k + 1 + e) * two (- (k + e))) by (rewrite <- bpow_plus; change 2 with (two 1); f_equal; lia).
  split; apply Rmult_le_compat_r; lra.
Qed.

(* A product with a power of two is exact, unless it underflows. *)
Lemma scaling_error a e : within (u * least_normal) (nearest (real a * two e) - real a * two e).
Proof.
  destruct (Rlt_le_dec (Rabs (real a * two e)) least_normal); [now apply subnormal_error|].
  rewrite nearest_exact; [pose proof least_normal_range; rewrite u_eq; lra|].
  apply generic_format_FLT_FLX; trivial. apply generic_format_FLX.
  destruct (FLX_format_generic radix2 53 (real a)) as [f Value Digits].
  { apply (generic_format_FLX_FLT radix2 (-1074)), real_representable. }
  exists (Float radix2 (Fnum f) (Fexp f + e)); trivial.
  rewrite Value. unfold F2R. cbn [Fnum Fexp]. rewrite bpow_plus. ring.
Qed.

(* The double a stands for x, whose size is at most X, with an error of at most (g - 1) X.
   Each rounding multiplies g by 1 + u. *)
Definition near (g : R) (a : double) (x X : R) : Prop :=
  finite a /\ 1 <= g /\ within X x /\ within ((g - 1) * X) (real a - x).

Lemma near_weaken {g a x X} (H : near g a x X) h y Y : g <= h -> x = y -> X <= Y -> near h a y Y.
Proof.
  destruct H as (? & ? & ? & ?). intros ? <- ?.
  assert ((g - 1) * X <= (h - 1) * Y) by (apply Rmult_le_compat; lra). repeat split; trivial; lra.
Qed.

Lemma near_self a : finite a -> near 1 a (real a) (Rabs (real a)).
Proof. intros. pose proof (Rabs_le_inv _ _ (Rle_refl (Rabs (real a)))). repeat split; trivial; lra. Qed.

Lemma near_round g a r x X : rounds a r -> 1 <= g -> within X x -> within ((g - 1) * X) (r - x) -> g * X <= huge ->
  (within (g * X) r -> within (u * (g * X)) (nearest r - r)) -> near (g * (1 + u)) a x X.
Proof.
  intros Rounds ? ? ? ? Error. destruct Rounds as [F Value]; [lra|]. specialize (Error ltac:(lra)).
  unfold near. rewrite Value, u_eq in *. repeat split; trivial; lra.
Qed.

Lemma near_multiply {g h a b x y X Y} (Ha : near g a x X) (Hb : near h b y Y) W :
  X * Y <= W -> least_normal <= W -> g * h * W <= huge -> near (g * h * (1 + u)) (multiply a b) (x * y) W.
Proof.
  destruct Ha as (Fa & Hg & Sa & Ea), Hb as (Fb & Hh & Sb & Eb). intros Size Normal ?.
  assert (Gain : 1 <= g * h) by (clear - Hg Hh; nra).
  apply (near_round _ _ _ _ _ (multiply_rounds Fa Fb)); trivial.
  - pose proof (within_product Sa Sb). lra.
  - pose proof (within_product Ea Eb). pose proof (within_product Sa Eb). pose proof (within_product Ea Sb).
    assert ((g * h - 1) * (X * Y) <= (g * h - 1) * W) by (apply Rmult_le_compat_l; lra). lra.
  - intros. apply nearest_error; trivial. pose proof least_normal_range as [Positive _]. clear - Gain Normal Positive.
    nra.
Qed.

Lemma near_add {g a b x y X Y} : near g a x X -> near g b y Y -> g * (X + Y) <= huge ->
  near (g * (1 + u)) (add a b) (x + y) (X + Y).
Proof.
  intros (Fa & ? & ? & ?) (Fb & ? & ? & ?) ?. apply (near_round _ _ _ _ _ (add_rounds Fa Fb)); try lra.
  apply sum_error; apply real_representable.
Qed.

Lemma near_subtract a b : finite a -> finite b -> 0 <= real a - real b <= huge ->
  near (1 + u) (subtract a b) (real a - real b) (real a - real b).
Proof.
  intros Fa Fb ?. rewrite <- (Rmult_1_l (1 + u)). apply (near_round _ _ _ _ _ (subtract_rounds Fa Fb)); try lra.
  apply sum_error; [|apply generic_format_opp]; apply real_representable.
Qed.

Lemma reciprocal_range e x : two (- e) <= x <= two e -> two (- e) <= / x <= two e.
Proof.
  pose proof (bpow_gt_0 radix2 (- e)). intros. split.
  - rewrite bpow_opp. apply Rinv_le; lra.
  - rewrite <- (Z.opp_involutive e), bpow_opp. apply Rinv_le; lra.
Qed.

(* The exact gap is the rounded one times 1 + e, so dividing by the rounded one costs a factor of only 1 + u. *)
Lemma near_reciprocal a b : finite a -> finite b -> two (-1001) <= real a - real b <= two 1001 ->
  near ((1 + u) ^ 2) (reciprocal (subtract a b)) (/ (real a - real b)) (/ (real a - real b)).
Proof.
  intros Fa Fb Gap. pose proof (reciprocal_range 1001 _ Gap) as Inverse. cbn [Z.opp] in Inverse.
  ratio 1001%Z 1%positive 1023%Z. ratio (-1022)%Z 1%positive (-1001)%Z. fold huge least_normal in *.
  destruct (subtract_rounds Fa Fb) as [_ Value]; [lra|].
  destruct (FLT_plus_error_N_round_ex radix2 (-1074) 53 (fun n => negb (Z.even n)) (real a) (- real b))
    as (e & Small%Rabs_le_inv & Exact); [|apply generic_format_opp|]; try apply real_representable.
  change (real a - real b = nearest (real a - real b) * (1 + e)) in Exact. rewrite <- Value in Exact.
  rewrite u_is_roundoff in Small. set (gap := real a - real b) in *. set (d := subtract a b) in *.
  assert (Nonzero : real d <> 0) by (intros Zero; rewrite Zero in Exact; lra).
  replace ((1 + u) ^ 2) with ((1 + u) * (1 + u)) by ring.
  apply (near_round _ _ _ _ _ (reciprocal_rounds d Nonzero)); try (rewrite ?u_eq; lra).
  - replace (/ real d) with ((1 + e) * / gap) by (rewrite Exact; field; rewrite u_eq in Small; lra).
    pose proof (@within_product u (/ gap) e (/ gap) Small ltac:(lra)). lra.
  - intros. apply nearest_error; trivial. rewrite u_eq. lra.
Qed.

Lemma floor_proved_eq : two floor_proved = least_normal / 2.
Proof. change (two floor_proved = two (-1022) * two (-1)). now rewrite <- bpow_plus. Qed.

(* From the size that the analysis carries, S + floor, to the tolerance. *)
Lemma near_accurate K input result g floor : near g result (exact_value input) (scale_S input + floor) ->
  g <= 1 + IZR K * u -> IZR K * u * floor <= least_normal / 2 * Rmax 1 (M_ input) ->
  accurate K floor_proved input result.
Proof.
  intros Near Gain ?. destruct (near_weaken Near _ _ _ Gain eq_refl (Rle_refl _)) as (F & _ & _ & ?).
  split; trivial. rewrite floor_proved_eq. apply Rabs_le. lra.
Qed.
