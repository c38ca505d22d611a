(* One operation on doubles, and how relative errors pass through it. *)
From Flocq Require Export Core.Core.
From Flocq Require Import Relative Plus_error IEEE754.BinarySingleNaN.
From Splinecert Require Export Sums Accuracy.

(* |x| <= b, in the form that linear arithmetic reads. *)
Notation within b x := (- b <= x <= b) (only parsing).
Notation two e := (bpow radix2 e).
Notation representable := (generic_format radix2 (FLT_exp (-1074) 53)).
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

Lemma within_product {X Y x y} : within X x -> within Y y -> within (X * Y) (x * y).
Proof. nra. Qed.

Lemma real_representable a : representable (real a).
Proof. apply (generic_format_B2R 53 1024). Qed.

Lemma nearest_within e x : (-1074 <= e)%Z -> within (two e) x -> within (two e) (nearest x).
Proof.
  intros. apply Rabs_le_inv, abs_round_le_generic; auto with typeclass_instances.
  - now apply generic_format_FLT_bpow.
  - now apply Rabs_le.
Qed.

Lemma nearest_exact x : representable x -> nearest x = x.
Proof. apply round_generic. auto with typeclass_instances. Qed.

Lemma u_is_roundoff : u_ro radix2 53 = u.
Proof. unfold u_ro. change (/ 2) with (two (-1)). now rewrite <- bpow_plus. Qed.

Lemma subnormal_error x : Rabs x < least_normal -> within (u * least_normal) (nearest x - x).
Proof.
  intros Small. apply Rabs_le_inv. eapply Rle_trans; [apply error_le_half_ulp; auto with typeclass_instances|].
  rewrite ulp_FLT_small; auto with typeclass_instances.
  - change (/ 2) with (two (-1)). unfold u, least_normal. rewrite <- !bpow_plus. now apply bpow_le.
  - apply (Rlt_le_trans _ _ _ Small). now apply bpow_le.
Qed.

(* Underflow is an error of u times the least normal number, so it is relative to any size that reaches that. *)
Lemma nearest_error X x : within X x -> least_normal <= X -> within (u * X) (nearest x - x).
Proof.
  intros Size%Rabs_le Normal. destruct (Rlt_le_dec (Rabs x) least_normal) as [H%subnormal_error|H].
  - rewrite u_eq in *. lra.
  - apply (relative_error_N_FLT radix2 (-1074) 53 eq_refl (fun n => negb (Z.even n))) in H.
    change (Rabs (nearest x - x) <= u_ro radix2 53 * Rabs x) in H. rewrite u_is_roundoff, u_eq in H.
    apply Rabs_le_inv. rewrite u_eq. lra.
Qed.

Lemma sum_error X x y : representable x -> representable y -> within X (x + y) ->
  within (u * X) (nearest (x + y) - (x + y)).
Proof.
  intros Hx Hy Size. unfold nearest.
  destruct (FLT_plus_error_N_ex radix2 (-1074) 53 (fun n => negb (Z.even n)) x y Hx Hy) as (e & He & ->).
  pose proof (u_rod1pu_ro_le_u_ro radix2 53). rewrite u_is_roundoff in *.
  assert (Small : within u e) by (apply Rabs_le_inv; lra). pose proof (within_product Small Size). lra.
Qed.

(* The double a is what an operation gives whose exact result is r. *)
Definition rounds (a : double) (r : R) : Prop := within huge r -> finite a /\ real a = nearest r.

Lemma no_overflow r : within huge r ->
  Rlt_bool (Rabs (round radix2 (SpecFloat.fexp 53 1024) (round_mode mode_NE) r)) (two 1024) = true.
Proof.
  intros H. apply Rlt_bool_true, (Rle_lt_trans _ huge); [|now apply bpow_lt].
  now apply Rabs_le, (nearest_within 1023).
Qed.

Lemma add_rounds {a b} : finite a -> finite b -> rounds (add a b) (real a + real b).
Proof. intros Fa Fb H%no_overflow. generalize (Bplus_correct _ _ _ _ mode_NE a b Fa Fb). unfold real in H. now rewrite H. Qed.

Lemma subtract_rounds {a b} : finite a -> finite b -> rounds (subtract a b) (real a - real b).
Proof. intros Fa Fb H%no_overflow. generalize (Bminus_correct _ _ _ _ mode_NE a b Fa Fb). unfold real in H. now rewrite H. Qed.

Lemma multiply_rounds {a b} : finite a -> finite b -> rounds (multiply a b) (real a * real b).
Proof.
  intros Fa Fb H%no_overflow. generalize (Bmult_correct _ _ _ _ mode_NE a b). unfold real in H. now rewrite H, Fa, Fb.
Qed.

Lemma fused_rounds {a b c} : finite a -> finite b -> finite c ->
  rounds (fused_multiply_add a b c) (real a * real b + real c).
Proof.
  intros Fa Fb Fc H%no_overflow. generalize (Bfma_correct _ _ _ _ mode_NE a b c Fa Fb Fc).
  unfold real in H. cbv zeta. now rewrite H.
Qed.

Lemma make_exact m e : (Z.abs m < 2 ^ 53)%Z -> (-1074 <= e)%Z -> within huge (IZR m * two e) ->
  finite (make_double m e) /\ real (make_double m e) = IZR m * two e.
Proof.
  intros ? ? H%no_overflow. generalize (binary_normalize_correct 53 1024 _ _ mode_NE m e false).
  cbv zeta. unfold F2R. cbn [Fnum Fexp]. rewrite H, round_generic; auto with typeclass_instances; [easy|].
  apply (generic_format_FLT radix2 (-1074) 53). now exists (Float radix2 m e).
Qed.

Lemma whole_exact m : (Z.abs m < 2 ^ 53)%Z -> finite (whole m) /\ real (whole m) = IZR m.
Proof.
  intros H. rewrite <- (Rmult_1_r (IZR m)). apply (make_exact m 0); [trivial | lia |].
  apply Rabs_le_inv. rewrite Rmult_1_r, <- abs_IZR. apply (Rle_trans _ (two 53)); [|now apply two_le].
  apply IZR_le. change (Z.abs m <= 2 ^ 53)%Z. lia.
Qed.

Lemma reciprocal_rounds a : real a <> 0 -> rounds (reciprocal a) (/ real a).
Proof.
  intros Ha. rewrite <- (Rmult_1_l (/ _)). intros H%no_overflow. destruct (whole_exact 1 eq_refl) as [F One].
  generalize (Bdiv_correct _ _ _ _ mode_NE (make_double 1 0) a Ha). unfold real, Rdiv, finite in *.
  cbn [whole doubles] in *. now rewrite One, H, F.
Qed.

Lemma negate_exact {a} : finite a -> finite (negate a) /\ real (negate a) = - real a.
Proof. unfold finite, negate. rewrite is_finite_Bopp. split; [trivial | apply B2R_Bopp]. Qed.

Lemma less_exact a b : finite a -> finite b -> less a b = less (real a) (real b).
Proof.
  intros. cbn [less doubles reals]. rewrite Bltb_correct by trivial.
  destruct Rlt_dec; [apply Rlt_bool_true | apply Rlt_bool_false, Rnot_lt_le]; trivial.
Qed.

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
  destruct (make_exact 1 (- (k + e))) as [F Value]; [easy | lia | |].
  { assert (two (- (k + e)) <= huge) by (apply bpow_le; lia). lra. }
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
  - intros. apply nearest_error; trivial. pose proof least_normal_range as [Positive _]. clear - Gain Normal Positive. nra.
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

Lemma growth x k : 0 <= x -> INR k * x <= 1 -> 1 <= (1 + x) ^ k <= 1 + INR k * x + (INR k * x) ^ 2.
Proof.
  intros Hx Small. split; [apply pow_R1_Rle; lra|]. induction k; [cbn; lra|].
  rewrite S_INR in *. pose proof (pos_INR k) as Hk. specialize (IHk ltac:(lra)).
  apply (Rmult_le_compat_l (1 + x)) in IHk; [|lra].
  assert (0 <= INR k * x * x * (1 - INR k * x)) by (repeat apply Rmult_le_pos; lra).
  assert (0 <= x * x) by now apply Rmult_le_pos. cbn [pow] in *. lra.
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
