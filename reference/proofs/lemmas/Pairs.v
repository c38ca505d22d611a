(* Double-double arithmetic. The bounds are crude, about 2^-63 an operation, since a few hundred operations only
   have to add up to less than u / 2. *)
From Flocq Require Import Pff.Pff2Flocq.
From Splinecert Require Export Rounding.

(* u, as a constant that linear arithmetic can read. *)
Notation U := (/ 9007199254740992) (only parsing).

(* Beside this size, what underflows in an operation is below 2^-63. *)
Notation least_size := (16384 * least_normal) (only parsing).

(* After k operations, the pair a stands for x, whose size is at most X. *)
Definition close (k : R) (a : Pair) (x X : R) : Prop :=
  finite (high a) /\ finite (low a) /\ 0 <= k /\ within X x /\
  within (k * (8 * U) * X) (real (low a)) /\ within (k * (U / 1024) * X) (real (high a) + real (low a) - x).

Lemma close_weaken {k a x X} (H : close k a x X) m Y : k <= m -> X <= Y -> close m a x Y.
Proof.
  destruct H as (? & ? & ? & ? & ?). intros. assert (k * X <= m * Y) by (apply Rmult_le_compat; lra).
  repeat split; trivial; lra.
Qed.

Lemma close_widen a : finite a -> close 0 (widen a) (real a) (Rabs (real a)).
Proof.
  intros. pose proof (Rabs_le_inv _ _ (Rle_refl (Rabs (real a)))). destruct (@whole_exact binary64 0 eq_refl) as [? Zero].
  unfold close. cbn [widen high low]. rewrite Zero. repeat split; trivial; lra.
Qed.

Lemma close_crudely {k a x X} : close k a x X -> k <= 512 ->
  within (4096 * U * X) (real (low a)) /\ within (U / 2 * X) (real (high a) + real (low a) - x) /\
  within ((1 + 8192 * U) * X) (real (high a)).
Proof. intros (_ & _ & ? & ? & ?) ?. assert (k * X <= 512 * X) by (apply Rmult_le_compat_r; lra). lra. Qed.

Lemma operation {a r} : rounds a r -> forall X, within X r /\ X <= huge ->
  finite a /\ real a = nearest r /\ within (U * (X + least_normal)) (real a - r).
Proof.
  intros Rounds X ?. destruct Rounds as [F ->]; [lra|]. do 2 (split; trivial).
  pose proof least_normal_range as [? _]. apply (nearest_error (X + least_normal)); lra.
Qed.

(* Takes one operation whose exact result is at most X in size. F names its finiteness. *)
Ltac operate rounding X F :=
  let Value := fresh "Value" in destruct (operation rounding X) as (F & Value & ?); [lra|].

Lemma two_sum x y : representable x -> representable y ->
  let s := nearest (x + y) in let taken := nearest (s - x) in
  s + nearest (nearest (x - nearest (s - taken)) + nearest (y - taken)) = x + y.
Proof.
  apply (TwoSum_correct (-1074) 53); try easy.
  intros k. rewrite Z.even_opp, Z.even_add. now destruct (Z.even k).
Qed.

Lemma exact_sum_exact a b : finite a -> finite b -> within (two 1001) (real a) -> within (two 1001) (real b) ->
  let s := exact_sum a b in
  finite (high s) /\ finite (low s) /\ real (high s) = nearest (real a + real b) /\
  real (high s) + real (low s) = real a + real b.
Proof.
  intros Fa Fb ? ?. ratio 1001%Z 3%positive 1023%Z. ratio (-1022)%Z 1%positive 1001%Z. fold huge least_normal in *.
  operate (add_rounds Fa Fb) (2 * two 1001) F1. operate (subtract_rounds F1 Fa) (2 * two 1001) F2.
  operate (subtract_rounds F1 F2) (2 * two 1001) F3. operate (subtract_rounds Fa F3) (two 1001) F4.
  operate (subtract_rounds Fb F2) (two 1001) F5. operate (add_rounds F4 F5) (two 1001) F6.
  cbn [exact_sum high low]. repeat split; trivial.
  rewrite Value4, Value3, Value2, Value1, Value0, Value. apply two_sum; apply real_representable.
Qed.

Lemma exact_difference_exact a b : finite a -> finite b -> within (two 1001) (real a) -> within (two 1001) (real b) ->
  let s := exact_difference a b in
  finite (high s) /\ finite (low s) /\ real (high s) = nearest (real a - real b) /\
  real (high s) + real (low s) = real a - real b.
Proof.
  intros Fa Fb ? ?. ratio 1001%Z 3%positive 1023%Z. ratio (-1022)%Z 1%positive 1001%Z. fold huge least_normal in *.
  operate (subtract_rounds Fa Fb) (2 * two 1001) F1. operate (subtract_rounds Fa F1) (2 * two 1001) F2.
  operate (add_rounds F1 F2) (2 * two 1001) F3. operate (subtract_rounds Fa F3) (two 1001) F4.
  operate (subtract_rounds F2 Fb) (two 1001) F5. operate (add_rounds F4 F5) (two 1001) F6.
  cbn [exact_difference high low]. repeat split; trivial.
  rewrite Value4, Value3, Value2, Value1, Value0, Value.
  pose proof (two_sum _ _ (real_representable a) (generic_format_opp _ _ _ (real_representable b))) as Sum.
  cbv zeta in Sum. fold (real a - real b) in Sum. set (s := nearest (real a - real b)) in *.
  replace (nearest (s - real a)) with (- nearest (real a - s)) in Sum
    by (unfold nearest; rewrite <- round_NE_opp; f_equal; ring).
  rewrite <- Sum. do 4 f_equal; [do 2 f_equal|]; ring.
Qed.

Lemma difference_parts a b : finite a -> finite b -> Rabs (real a) <= two 900 -> Rabs (real b) <= two 900 ->
  real b <= real a -> let s := exact_difference a b in
  finite (high s) /\ finite (low s) /\ within (U * (real a - real b)) (real (low s)) /\
  real (high s) + real (low s) = real a - real b.
Proof.
  intros Fa Fb ?%Rabs_le_inv ?%Rabs_le_inv ?. pose proof (two_le 900 1001 eq_refl).
  destruct (exact_difference_exact a b Fa Fb) as (? & ? & ? & ?); try lra.
  pose proof (sum_error (real a - real b) _ _ (real_representable a) (generic_format_opp _ _ _ (real_representable b))
                ltac:(lra)) as Error.
  fold (real a - real b) in Error. rewrite u_eq in Error. repeat split; trivial; lra.
Qed.

Lemma close_subtract a b : finite a -> finite b -> Rabs (real a) <= two 900 -> Rabs (real b) <= two 900 ->
  real b <= real a -> close 1 (subtract (widen a) (widen b)) (real a - real b) (real a - real b).
Proof.
  intros. destruct (difference_parts a b) as (? & ? & ? & ?); trivial.
  change (subtract _ _) with (exact_difference a b). repeat split; trivial; lra.
Qed.

Lemma close_add {k a b x y X Y} : close k a x X -> close k b y Y -> k <= 512 -> least_size <= X + Y <= two 1000 ->
  close (k + 1) (add a b) (x + y) (X + Y).
Proof.
  intros Ha Hb Hk Size. pose proof (close_crudely Ha Hk). pose proof (close_crudely Hb Hk).
  destruct Ha as (Fah & Fal & ? & ? & ?), Hb as (Fbh & Fbl & _ & ? & ?).
  ratio 1000%Z 1%positive 1001%Z. pose proof (two_le 1001 1023 eq_refl : _ <= huge).
  destruct (exact_sum_exact _ _ Fah Fbh) as (Fh & Fl & Rounded & ?); try lra.
  pose proof (sum_error (2 * (X + Y)) _ _ (real_representable (high a)) (real_representable (high b)) ltac:(lra)) as Error.
  rewrite <- Rounded, u_eq in Error.
  operate (add_rounds Fal Fbl) (4096 * U * (X + Y)) F1. operate (add_rounds Fl F1) (8192 * U * (X + Y)) F2.
  change (add a b) with (pair_sum a b). unfold close, pair_sum. cbn [high low]. repeat split; trivial; lra.
Qed.

Lemma close_multiply {k m a b x y X Y} (Ha : close k a x X) (Hb : close m b y Y) W :
  k + m <= 512 -> X * Y <= W -> least_size <= W <= two 1000 -> close (k + m + 1) (multiply a b) (x * y) W.
Proof.
  intros Count Size Range. pose proof Ha as (Fah & Fal & Hk & Sa & La & Ea). pose proof Hb as (Fbh & Fbl & Hm & Sb & Lb & Eb).
  destruct (close_crudely Ha) as (La' & Ea' & Ha'), (close_crudely Hb) as (Lb' & Eb' & Hb'); try lra.
  pose proof least_normal_range as [Tiny _]. ratio 1000%Z 1%positive 1023%Z. fold huge in *.
  assert (Wk : k * (X * Y) <= k * W <= 512 * W) by (split; [apply Rmult_le_compat_l | apply Rmult_le_compat_r]; lra).
  assert (Wm : m * (X * Y) <= m * W <= 512 * W) by (split; [apply Rmult_le_compat_l | apply Rmult_le_compat_r]; lra).
  change (multiply a b) with (pair_product a b). unfold close, pair_product, exact_product. cbn [high low].
  assert (within W (x * y)) by (pose proof (within_product Sa Sb); lra).
  assert (within (2 * W) (real (high a) * real (high b))) by (pose proof (within_product Ha' Hb'); lra).
  assert (within (m * (8 * U) * W + U * W) (real (high a) * real (low b))) by (pose proof (within_product Ha' Lb); lra).
  assert (within (k * (8 * U) * W + U * W) (real (low a) * real (high b))) by (pose proof (within_product La Hb'); lra).
  assert (within ((k + m + / 8) * (U / 1024) * W)
    (real (high a) * real (high b) + real (high a) * real (low b) + real (low a) * real (high b) - x * y)).
  { pose proof (within_product La' Lb'). pose proof (within_product Ea' Eb').
    pose proof (within_product Ea Sb). pose proof (within_product Sa Eb). clear La Lb Ea Eb La' Lb' Ea' Eb' Ha' Hb'. lra. }
  clear Ha Hb Sa Sb La Lb Ea Eb La' Lb' Ea' Eb' Ha' Hb' Size. destruct Wk as [_ Wk], Wm as [_ Wm].
  operate (multiply_rounds Fah Fbh) (2 * W) F1. destruct (negate_exact F1) as [F2 Negated].
  operate (fused_rounds Fah Fbh F2) (4 * U * W) F3.
  operate (multiply_rounds Fah Fbl) (8192 * U * W) F4. operate (multiply_rounds Fal Fbh) (8192 * U * W) F5.
  operate (add_rounds F5 F3) (8192 * U * W) F6. operate (add_rounds F4 F6) (16384 * U * W) F7.
  clear Value Value0 Value1 Value2 Value3 Value4. repeat split; trivial; lra.
Qed.

(* One step of Newton's method from r, the rounded reciprocal of the high part. *)
Lemma close_reciprocal a h : close 1 a h h -> two (-901) <= h <= two 901 -> close 2 (reciprocal a) (/ h) (/ h).
Proof.
  intros (Fh & Fl & _ & _ & Low & Error) Range. pose proof (reciprocal_range 901 h Range) as Inverse. cbn [Z.opp] in Inverse.
  pose proof least_normal_range as Tiny. rewrite u_eq in Tiny. pose proof (two_le 1 1023 eq_refl : 2 <= huge).
  ratio 901%Z 1%positive 1023%Z. ratio (-1022)%Z 64%positive (-901)%Z. fold huge least_normal in *.
  change (reciprocal a) with (pair_reciprocal a). unfold close, pair_reciprocal, exact_product. cbn [high low].
  assert (One : h * / h = 1) by (field; lra). assert (Positive : 0 < real (high a)) by lra.
  assert (Guess : 0 < / real (high a) <= 1.001 * / h).
  { split; [now apply Rinv_0_lt_compat|]. replace (1.001 * / h) with (/ (h / 1.001)) by (field; lra). apply Rinv_le; lra. }
  set (v := / h) in *. clearbody v.
  destruct (reciprocal_rounds (high a)) as [Fr Rounded]; try lra. set (r := reciprocal (high a)) in *. clearbody r.
  assert (First : within (U * (1.001 * v)) (real r - / real (high a))) by (rewrite Rounded; apply (nearest_error (1.001 * v)); lra).
  assert (Size : within (1.01 * v) (real r)) by lra.
  assert (within (2 * U) (real r * real (high a) - 1)).
  { pose proof (@within_product _ (1.001 * h) _ (real (high a)) First ltac:(lra)).
    pose proof (Rinv_r (real (high a)) ltac:(lra)). lra. }
  assert (within (9 * U) (real r * real (low a))) by (pose proof (within_product Size Low); lra).
  assert (within (1.01 * U / 1024) (real r * (real (high a) + real (low a) - h))) by (pose proof (within_product Size Error); lra).
  clear Rounded First Guess Low Error Positive Range.
  destruct (@whole_exact binary64 1 eq_refl) as [F0 Whole], (negate_exact Fr) as [Fn Negated].
  operate (multiply_rounds Fr Fh) 2 F1. destruct (negate_exact F1) as [F2 Negated'].
  operate (fused_rounds Fr Fh F2) (4 * U) F3. operate (subtract_rounds F0 F1) (8 * U) F4.
  operate (subtract_rounds F4 F3) (8 * U) F5.
  pose proof (multiply_rounds Fn Fl) as Cross. rewrite Negated in Cross. operate Cross (9 * U) F6.
  operate (add_rounds F6 F5) (12 * U) F7. set (residual := add _ _) in *.
  assert (Residual : within (12 * U) (real residual)) by lra.
  assert (Miss : within (1.1 * U / 1024) (real residual - (1 - real r * h))) by lra.
  clearbody residual. clear - Fr F7 Residual Miss Size One Inverse Ratio Ratio0.
  assert (Sv : within v v) by lra. pose proof (within_product Size Residual). pose proof (within_product Sv Miss).
  assert (real r * (h * v) = real r) by (rewrite One; ring).
  assert (Near : within (13 * U * v) (real r - v)) by (pose proof (within_product Sv Residual); lra).
  pose proof (within_product Near Residual). operate (multiply_rounds Fr F7) (13 * U * v) F8.
  repeat split; trivial; lra.
Qed.

Lemma close_rounded {a x X} : close 384 a x X -> least_size <= X <= two 1000 ->
  near (1 + 3 / 2 * u) (add (add (high a) (low a)) (whole 0)) x X.
Proof.
  intros (Fh & Fl & _ & ? & _ & ?) ?. ratio 1000%Z 2%positive 1023%Z. fold huge in *.
  pose proof least_normal_range as [? _]. destruct (@whole_exact binary64 0 eq_refl) as [F0 Zero].
  operate (add_rounds Fh Fl) (1.01 * X) F1. destruct (add_rounds F1 F0) as [F2 Same]; [lra|].
  rewrite Zero, Rplus_0_r, nearest_exact in Same by apply real_representable.
  unfold near. rewrite Same, u_eq. repeat split; trivial; lra.
Qed.
