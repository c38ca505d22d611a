(* De Boor's triangle in doubles. A term is rounded six times in a step: in its distance, the gap, the reciprocal,
   the weight, the product and the sum. Underflow, in a weight or a product, is carried as a slack E in the size. *)
From Splinecert Require Export Theory Rounding.

Lemma near_weight a b lo hi : finite a -> finite b -> finite lo -> finite hi ->
  two (-1001) <= real hi - real lo <= two 1001 -> 0 <= real a - real b <= real hi - real lo ->
  let w := (real a - real b) / (real hi - real lo) in
  0 <= w <= 1 /\ near ((1 + u) ^ 4) (multiply (subtract a b) (reciprocal (subtract hi lo))) w (w + least_normal).
Proof.
  intros Fa Fb Flo Fhi Gap ? w. pose proof (bpow_gt_0 radix2 (-1001)). pose proof least_normal_range as Tiny.
  assert (two 1001 <= huge /\ 4 <= huge) by (split; now apply (two_le _ 1023) || apply (two_le 2)).
  assert (0 <= w <= 1).
  { pose proof (weight_range 0 (real hi - real lo) (real a - real b)) as W. rewrite !Rminus_0_r in W. apply W; lra. }
  split; trivial. replace ((1 + u) ^ 4) with ((1 + u) * (1 + u) ^ 2 * (1 + u)) by ring.
  apply (near_multiply (near_subtract a b Fa Fb ltac:(lra)) (near_reciprocal hi lo Fhi Flo Gap));
    [unfold w; lra | lra | rewrite u_eq in *; lra].
Qed.

Lemma near_step g M E lo hi x a b y z Y Z' : finite lo -> finite hi -> finite x ->
  two (-1001) <= real hi - real lo <= two 1001 -> real lo <= real x <= real hi ->
  near g a y (Y + E) -> near g b z (Z' + E) -> 0 <= Y <= M -> 0 <= Z' <= M -> 0 <= E ->
  let E' := E + 2 * least_normal * (1 + M + E) in
  g * (1 + u) ^ 6 * (M + E') <= huge ->
  near (g * (1 + u) ^ 6) (step lo hi x a b) (step (real lo) (real hi) (real x) y z)
       (step (real lo) (real hi) (real x) Y Z' + E').
Proof.
  intros Flo Fhi Fx Gap Hx Ha Hb HY HZ HE E' Room. rewrite !step_eq.
  destruct (near_weight hi x lo hi) as [Hp Falling], (near_weight x lo lo hi) as [Hq Rising]; trivial; try lra.
  set (p := (real hi - real x) / _) in *. set (q := (real x - real lo) / _) in *.
  assert (One : p + q = 1) by (pose proof (bpow_gt_0 radix2 (-1001)); unfold p, q; field; lra).
  pose proof least_normal_range as [Tiny _]. assert (Hg : 1 <= g) by apply Ha. clearbody p q. clear Gap Hx.
  set (P := (p + least_normal) * (Y + E) + least_normal). set (Q := (q + least_normal) * (Z' + E) + least_normal).
  assert (0 <= (p + least_normal) * (Y + E) /\ 0 <= (q + least_normal) * (Z' + E)) by (split; apply Rmult_le_pos; lra).
  assert (Total : P + Q <= p * Y + q * Z' + E').
  { assert (least_normal * (Y + Z') <= least_normal * (2 * M)) by (apply Rmult_le_compat_l; lra).
    unfold P, Q, E'. replace p with (1 - q) by lra. lra. }
  assert (Fits : forall k W, (k <= 6)%nat -> 0 <= W <= P + Q -> g * (1 + u) ^ k * W <= huge).
  { intros k W ? ?. assert (1 <= (1 + u) ^ k <= (1 + u) ^ 6) by (split; [apply pow_R1_Rle | apply Rle_pow]; trivial; rewrite u_eq; lra).
    assert (p * Y + q * Z' <= M) by (clear - Hp Hq One HY HZ; nra).
    apply Rle_trans with (2 := Room), Rmult_le_compat; [apply Rmult_le_pos | | apply Rmult_le_compat_l |]; lra. }
  assert (0 <= P /\ 0 <= Q) by (unfold P, Q; lra).
  pose proof (Fits 4%nat P ltac:(lia) ltac:(lra)). pose proof (Fits 4%nat Q ltac:(lia) ltac:(lra)).
  pose proof (Fits 5%nat (P + Q) ltac:(lia) ltac:(lra)).
  eapply near_weaken; [eapply near_add | | reflexivity | exact Total].
  - apply (near_multiply Falling Ha P); [unfold P; lra .. | lra].
  - apply (near_multiply Rising Hb Q); [unfold Q; lra .. | lra].
  - lra.
  - lra.
Qed.

Section Span.
Variables (e : Z) (t : Z -> double) (l : Z).
Hypothesis Order : nondecreasing (fun i => real t[i]).
Hypothesis Knots : forall i, finite t[i] /\ Rabs (real t[i]) <= two e.
Hypothesis Wide : two (- e) <= real t[l + 1] - real t[l].

Lemma range_span : is_span (fun i => real t[i]) l.
Proof. split; trivial. pose proof (bpow_gt_0 radix2 (- e)). lra. Qed.

Lemma range_gap i j : (i <= l < j)%Z ->
  two (- (e + 1)) <= real t[j] - real t[i] <= two (e + 1) /\ real t[i] <= real t[l] /\ real t[l + 1] <= real t[j].
Proof.
  intros H. destruct (span_gap _ l i j range_span H). rewrite bpow_plus_1. change (IZR radix2) with 2.
  assert (two (- (e + 1)) <= two (- e)) by (apply bpow_le; lia).
  destruct (Knots i) as [_ ?%Rabs_le_inv], (Knots j) as [_ ?%Rabs_le_inv]. lra.
Qed.
End Span.

Lemma near_triangle t l x M (t' := fun i => real t[i]) :
  nondecreasing t' -> (forall i, finite t[i] /\ Rabs (real t[i]) <= two 1000) ->
  two (-1000) <= real t[l + 1] - real t[l] -> finite x -> real t[l] <= real x <= real t[l + 1] ->
  forall (n : nat) g G a y Y, 1 <= G ->
  (forall i, (l - n <= i <= l)%Z -> 0 <= Y i <= M /\ near g (a i) (y i) (Y i + (G - 1) * (1 + M))) ->
  g * (1 + u) ^ (6 * n) * (G * (1 + 2 * least_normal) ^ n * (1 + M)) <= huge ->
  near (g * (1 + u) ^ (6 * n)) (triangle t n l a x) (triangle t' n l y (real x))
       (triangle t' n l Y (real x) + (G * (1 + 2 * least_normal) ^ n - 1) * (1 + M)).
Proof.
  intros Order Knots Wide Fx Hx. pose proof least_normal_range as [Tiny _].
  induction n; intros g G a y Y HG Start Room.
  { cbn [triangle Nat.mul Nat.add pow]. rewrite !Rmult_1_r. apply Start. lia. }
  assert (0 <= M /\ 1 <= g) as [HM Hg] by (destruct (Start l ltac:(lia)) as (? & _ & ? & _); lra).
  replace (g * (1 + u) ^ (6 * S n)) with (g * (1 + u) ^ 6 * (1 + u) ^ (6 * n)) in *
    by (rewrite Nat.mul_succ_r, pow_add; ring).
  rewrite <- (tech_pow_Rmult (1 + 2 * least_normal)), <- (Rmult_assoc G) in *.
  assert (HG' : 1 <= G * (1 + 2 * least_normal)) by (clear - HG Tiny; nra).
  apply IHn; trivial. intros i Hi. unfold stored.
  destruct (range_gap 1000 t l Order Knots Wide i (i + S n)) as (Gap & ? & ?); [lia|].
  destruct (Start i) as [? Upper], (Start (i - 1)%Z) as [? Lower]; try lia.
  split; [pose proof (bpow_gt_0 radix2 (- (1000 + 1))); apply step_range; trivial; unfold t'; lra|].
  eapply near_weaken; [apply (near_step g M) with (6 := Lower) (7 := Upper) | apply Rle_refl | reflexivity | unfold t'; lra];
    trivial; try apply Knots; [lra | apply Rmult_le_pos; lra |].
  assert (H6 : 1 <= (1 + u) ^ 6) by (apply pow_R1_Rle; rewrite u_eq; lra).
  assert (Hu : 1 <= (1 + u) ^ (6 * n)) by (apply pow_R1_Rle; rewrite u_eq; lra).
  assert (Hl : 1 <= (1 + 2 * least_normal) ^ n) by (apply pow_R1_Rle; lra).
  assert (Gain : 0 <= g * (1 + u) ^ 6) by (apply Rmult_le_pos; lra).
  apply Rle_trans with (2 := Room). rewrite (Rmult_assoc (g * _)). apply Rmult_le_compat_l; trivial.
  set (W := G * (1 + 2 * least_normal) * (1 + M)). assert (HW : 0 <= W) by (apply Rmult_le_pos; lra).
  assert (1 * 1 * W <= (1 + u) ^ (6 * n) * (1 + 2 * least_normal) ^ n * W) as Less
    by (apply Rmult_le_compat_r, Rmult_le_compat; trivial; lra).
  unfold W in Less. clear - Less. lra.
Qed.

Lemma near_de_boor input (n := n_ input) (M := M_ input) : within_range 1000 input ->
  (1 + u) ^ (6 * n) * (1 + 2 * least_normal) ^ n * (1 + M) <= two 1023 ->
  near ((1 + u) ^ (6 * n)) (by_triangle input) (exact_value input)
       (scale_S input + ((1 + 2 * least_normal) ^ n - 1) * (1 + M)).
Proof.
  subst n M. destruct input as [t n l c x M]. cbn [n_ M_ by_triangle exact_value scale_S].
  intros (Order & Knots & Wide & Active & _ & Fx & Hx) Room. pose proof (range_span 1000 t l Order Wide) as Span.
  rewrite <- !de_boor_is_spline by trivial. unfold de_boor. rewrite !less_exact by (trivial; apply Knots).
  assert (End : forall i, (l - n <= i <= l)%Z -> near ((1 + u) ^ (6 * n)) (c i) (real (c i))
                            (Rabs (real (c i)) + ((1 + 2 * least_normal) ^ n - 1) * (1 + M))).
  { intros i [F Size]%Active. apply (near_weaken (near_self _ F)); [apply pow_R1_Rle; rewrite u_eq; lra | trivial |].
    pose proof (Rabs_pos (real (c i))). pose proof least_normal_range as [? _].
    pose proof (pow_R1_Rle (1 + 2 * least_normal) n ltac:(lra)).
    assert (0 <= ((1 + 2 * least_normal) ^ n - 1) * (1 + M)) by (apply Rmult_le_pos; lra). lra. }
  destruct (less _ (real x)); [destruct (less (real x) _)|]; try (apply End; lia).
  rewrite <- (Rmult_1_l ((1 + u) ^ _)), <- (Rmult_1_l ((1 + 2 * _) ^ n)).
  apply near_triangle; trivial; [lra | | unfold huge; lra].
  intros i [F Size]%Active. split; [split; [apply Rabs_pos | trivial]|]. apply (near_weaken (near_self _ F)); lra.
Qed.

Lemma triangle_any_degree input (n := n_ input) (M := M_ input) : within_range 1000 input ->
  (1 + u) ^ (6 * n) * (1 + 2 * least_normal) ^ n * (1 + M) <= two 1023 ->
  finite (by_triangle input) /\
  Rabs (real (by_triangle input) - exact_value input) <=
    ((1 + u) ^ (6 * n) - 1) * (scale_S input + ((1 + 2 * least_normal) ^ n - 1) * (1 + M)).
Proof. intros Range Room. destruct (near_de_boor input Range Room) as (? & _ & _ & ?%Rabs_le). now split. Qed.

Lemma range_sizes e input : within_range e input -> 0 <= scale_S input <= M_ input /\ M_ input <= two e.
Proof.
  destruct input as [t n l c x M]. intros (Order & _ & Wide & Active & ? & _ & Hx). split; trivial.
  apply (convex_hull _ n l _ 0 M (range_span e t l Order Wide) Hx).
  intros. split; [apply Rabs_pos | now apply Active].
Qed.

Lemma triangle_accurate input : within_range 1000 input -> (n_ input <= 1000000)%Z ->
  accurate (K_triangle (n_ input)) floor_proved input (by_triangle input).
Proof.
  intros Range Degree%IZR_le. pose proof (near_de_boor input Range) as Near. cbv zeta in Near.
  destruct (range_sizes _ _ Range) as [HS HM]. rewrite <- INR_IZR_INZ in Degree.
  pose proof least_normal_range as Tiny. rewrite u_eq in Tiny.
  set (n := n_ input) in *. set (M := M_ input) in *. pose proof (pos_INR n) as Hn.
  assert (K : IZR (K_triangle n) = 6 * INR n + 1) by (unfold K_triangle; now rewrite plus_IZR, mult_IZR, <- INR_IZR_INZ).
  assert (Gain : 1 <= (1 + u) ^ (6 * n) <= 1 + (6 * INR n + 1) * u).
  { pose proof (growth u (6 * n)) as H. rewrite mult_INR in H. replace (INR 6) with 6 in H by (cbn; lra).
    set (g := (1 + u) ^ _) in *. rewrite u_eq in *. specialize (H ltac:(lra) ltac:(lra)). clear - H Hn Degree. nra. }
  assert (Slack : 1 <= (1 + 2 * least_normal) ^ n <= 1 + 4000000 * least_normal).
  { assert (Small : 0 <= INR n * (2 * least_normal) <= 2000000 * least_normal) by (clear - Hn Degree Tiny; nra).
    pose proof (growth (2 * least_normal) n ltac:(lra) ltac:(lra)). set (z := INR n * _) in *.
    assert (z * z <= 1 * z) by (apply Rmult_le_compat_r; lra). lra. }
  set (g := (1 + u) ^ _) in *. set (G := (1 + 2 * least_normal) ^ n) in *. clearbody g G.
  pose proof (Rmax_l 1 M). pose proof (Rmax_r 1 M).
  eapply near_accurate; rewrite ?K; [apply Near | apply Gain | fold M]; rewrite u_eq in *.
  - ratio 1000%Z 3%positive 1023%Z. pose proof (two_le 0 1000 eq_refl : 1 <= _).
    apply (Rle_trans _ (2 * 2 * (1 + M))); [|lra]. apply Rmult_le_compat_r, Rmult_le_compat; lra.
  - apply (Rle_trans _ (/ 16000000 * (4000000 * least_normal * (2 * Rmax 1 M)))); [|lra].
    apply Rmult_le_compat; [| apply Rmult_le_pos | | apply Rmult_le_compat]; lra.
Qed.

Lemma accurate_weaken e K K' input result : within_range e input -> (K <= K')%Z ->
  accurate K floor_proved input result -> accurate K' floor_judge input result.
Proof.
  intros [HS _]%range_sizes HK%IZR_le [F Error]. split; trivial.
  rewrite floor_proved_eq in Error. change (two floor_judge) with least_normal. pose proof (Rmax_l 1 (M_ input)).
  assert (0 <= least_normal * Rmax 1 (M_ input)) by (apply Rmult_le_pos; [apply bpow_ge_0 | lra]).
  assert (IZR K * scale_S input <= IZR K' * scale_S input) by (apply Rmult_le_compat_r; lra). rewrite u_eq in *. lra.
Qed.
