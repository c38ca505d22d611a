(* Horner's rule on a piece. Each of its n stages rounds a term three times more: in p, in the product and in the
   sum. With the 3 u / 2 of the coefficients, that is under (3 n + 2) u. *)
From Splinecert Require Export WideBezier.

Lemma few_roundings k : (k <= 100)%nat -> 1 <= (1 + u) ^ k <= 1 + (INR k + / 4) * u.
Proof.
  intros. count k 100%nat. pose proof (growth u k) as Growth. set (g := (1 + u) ^ k) in *. rewrite u_eq in *.
  specialize (Growth ltac:(lra) ltac:(lra)). nra.
Qed.

Lemma near_scaled a b s e : finite a -> finite b -> finite s -> real s = two e ->
  0 <= real a - real b <= huge -> (real a - real b) * two e <= 3 ->
  near (1 + u) (multiply (subtract a b) s) ((real a - real b) * two e) ((real a - real b) * two e + least_normal).
Proof.
  intros Fa Fb Fs Scale Range ?. destruct (near_subtract a b Fa Fb Range) as (F & _ & Size & Error).
  pose proof (bpow_gt_0 radix2 e). pose proof (two_le 2 1023 eq_refl : 4 <= huge). pose proof least_normal_range as [? _].
  assert (Itself : within (two e) (two e)) by lra.
  pose proof (within_product Size Itself). pose proof (within_product Error Itself).
  pose proof (scaling_error (subtract a b) e). pose proof (multiply_rounds F Fs) as Rounds. rewrite Scale in Rounds.
  unfold near. rewrite u_eq in *. destruct Rounds as [? ->]; [lra|]. repeat split; trivial; lra.
Qed.

Section Rule.
(* H bounds p and q with their underflow, and `most` the sizes D[j] of the coefficients. *)
Variables (n : nat) (p' q' : double) (p q H most : R) (d' : Z -> double) (d D : Z -> R).
Hypotheses (Degree : (n <= 25)%nat) (HH : 1 <= H <= 2.003) (Hmost : 0 <= most <= two 960).
Hypotheses (Hp : 0 <= p <= H - least_normal) (Hq : 0 <= q <= H - least_normal).
Hypotheses (Np : near (1 + u) p' p (p + least_normal)) (Nq : near (1 + u) q' q (q + least_normal)).
Hypothesis Nd : forall j, (0 <= j <= n)%Z -> 0 <= D j <= most /\ near (1 + 3 / 2 * u) (d' j) (d j) (D j + least_size).

Lemma reach_range k : (k <= 25)%nat -> 1 <= H ^ k <= 1.04 * 2 ^ 25.
Proof.
  intros. split; [apply pow_R1_Rle; lra|]. apply (Rle_trans _ (H ^ 25)); [apply Rle_pow; trivial; lra|].
  apply (Rle_trans _ (2.003 ^ 25)); [apply pow_incr|]; lra.
Qed.

Lemma q_power_range k : 0 <= q ^ k <= H ^ k.
Proof. pose proof least_normal_range as [? _]. split; [apply pow_le | apply pow_incr]; lra. Qed.

Lemma near_power k : (k < 25)%nat ->
  near ((1 + u) ^ (2 * k + 1)) (power q' k) (q ^ S k) (q ^ S k + 2 * INR (S k) * least_normal * H ^ S k).
Proof.
  pose proof least_normal_range as Tiny. rewrite u_eq in Tiny. induction k; intros Hk.
  - apply (near_weaken Nq); cbn [Nat.mul Nat.add pow INR]; [lra | ring | clear - Tiny HH; nra].
  - pose proof (reach_range (S k) ltac:(lia)) as HG. pose proof (reach_range (S (S k)) Hk) as HG'.
    pose proof (q_power_range (S k)) as Hw. pose proof (q_power_range (S (S k))) as Hw'.
    specialize (IHk ltac:(lia)). count (S k) 25%nat.
    pose proof (few_roundings (2 * k + 1) ltac:(lia)) as Gain. count (2 * k + 1)%nat 100%nat.
    replace ((1 + u) ^ (2 * S k + 1)) with ((1 + u) ^ (2 * k + 1) * (1 + u) * (1 + u))
      by (replace (2 * S k + 1)%nat with (2 + (2 * k + 1))%nat by lia; rewrite (pow_add _ 2); ring).
    rewrite (S_INR (S k)), <- !(tech_pow_Rmult _ (S k)), (Rmult_comm q) in *. cbn [power].
    set (G := H ^ S k) in *. set (w := q ^ S k) in *. set (I := INR (S k)) in *. set (g := (1 + u) ^ _) in *.
    clearbody G w I g. assert (HI : 0 <= I * least_normal <= 25 * least_normal) by (clear - Count Tiny; nra).
    assert (least_normal * 1 <= (I + 1) * least_normal * (H * G) <= 1 * (H * G))
      by (split; [apply Rmult_le_compat | apply Rmult_le_compat_r]; lra).
    apply (near_multiply IHk Nq); [| lra |].
    + assert (I * least_normal * G * (q + least_normal) <= I * least_normal * G * H)
        by (apply Rmult_le_compat_l; [apply Rmult_le_pos|]; lra).
      assert (1 * G <= H * G) by (apply Rmult_le_compat_r; lra).
      assert (least_normal * (w + 1) <= least_normal * (2 * (H * G))) by (apply Rmult_le_compat_l; lra). lra.
    + ratio 0%Z 30%positive 1023%Z. change (two 0) with 1 in *. rewrite u_eq in *.
      apply (Rle_trans _ (2 * 2 ^ 28)); [apply Rmult_le_compat | unfold huge]; lra.
Qed.

Lemma size_range k : (k <= n)%nat -> 0 <= fst (horner D p q k) <= INR (S k) * most * H ^ k.
Proof.
  pose proof least_normal_range as [? _]. induction k; intros Hk.
  - destruct (Nd 0%Z) as [? _]; [lia|]. cbn. lra.
  - rewrite horner_next, power_eq, (S_INR (S k)). in_reals. specialize (IHk ltac:(lia)).
    destruct (Nd (S k)) as [HD _]; [lia|]. pose proof (q_power_range (S k)) as Hw.
    assert (0 <= fst (horner D p q k) * p <= INR (S k) * most * H ^ k * H)
      by (split; [apply Rmult_le_pos | apply Rmult_le_compat]; lra).
    assert (0 <= D (S k) * q ^ S k <= most * H ^ S k) by (split; [apply Rmult_le_pos | apply Rmult_le_compat]; lra).
    cbn [pow] in *. lra.
Qed.

(* What underflow adds to the size in one stage, over the power of H. *)
Definition stage_floor := 75 * least_normal * most + 3 * least_size.

Lemma near_horner k : (k <= n)%nat ->
  near ((1 + 3 / 2 * u) * (1 + u) ^ (3 * k)) (fst (horner d' p' q' k)) (fst (horner d p q k))
       (fst (horner D p q k) + INR (S k) * stage_floor * H ^ k).
Proof.
  pose proof least_normal_range as Tiny. rewrite u_eq in Tiny.
  assert (Floor : 3 * least_size <= stage_floor <= most + 1) by (unfold stage_floor; clear - Tiny Hmost; nra).
  induction k; intros Hk.
  { destruct (Nd 0%Z) as [_ Near]; [lia|]. apply (near_weaken Near); cbn [horner fst Nat.mul Nat.add pow INR]; lra. }
  specialize (IHk ltac:(lia)). destruct (Nd (S k)) as [HD Near]; [lia|].
  pose proof (near_power k ltac:(lia)) as Power. pose proof (q_power_range (S k)) as Hw.
  pose proof (size_range k ltac:(lia)) as HV. pose proof (size_range (S k) Hk) as HV'.
  pose proof (reach_range k ltac:(lia)) as HG. pose proof (reach_range (S k) ltac:(lia)) as HG'. count (S k) 25%nat.
  pose proof (few_roundings (3 * k) ltac:(lia)) as Gain. count (3 * k)%nat 100%nat.
  assert (Fewer : (1 + u) ^ (2 * k + 1) <= (1 + u) ^ (3 * k) * (1 + u)).
  { rewrite Rmult_comm, tech_pow_Rmult. apply Rle_pow; [rewrite u_eq; lra | lia]. }
  apply (fun N => near_weaken N _ _ _ Fewer eq_refl (Rle_refl _)) in Power. clear Fewer.
  rewrite Nat.mul_succ_r, pow_add, !horner_next, !power_eq, (S_INR (S k)) in *. in_reals.
  assert (Next : H ^ S k = H * H ^ k) by reflexivity.
  set (G' := H ^ S k) in *. set (G := H ^ k) in *. set (w := q ^ S k) in *. set (I := INR (S k)) in *.
  set (g := (1 + u) ^ (3 * k)) in *. set (V := fst (horner D p q k)) in *. clearbody G' G w I g V.
  assert (HGG : G <= G') by (rewrite Next; clear - HH HG; nra).
  set (P := V * p + (25 * least_normal * most + I * stage_floor + least_normal) * G').
  set (Q := D (S k) * w + (50 * least_normal * most + 2 * least_size) * G').
  assert (Hm : 0 <= least_normal * most) by (apply Rmult_le_pos; lra).
  assert (HF : 0 <= I * stage_floor) by (apply Rmult_le_pos; lra).
  assert (Least : least_normal * 1 <= least_normal * G') by (apply Rmult_le_compat_l; lra).
  assert (least_normal <= P /\ least_normal <= Q) as [HP HQ].
  { assert (0 <= V * p /\ 0 <= D (S k) * w /\ 0 <= least_normal * most * G' /\ 0 <= I * stage_floor * G')
      by (repeat split; apply Rmult_le_pos; lra). unfold P, Q. lra. }
  assert (Total : P + Q <= V * p + D (S k) * w + (I + 1) * stage_floor * G') by (unfold P, Q, stage_floor; lra).
  assert (Room : forall h W, 0 <= h <= 2 -> 0 <= W <= P + Q -> h * W <= huge).
  { intros. ratio 960%Z 40%positive 1023%Z. pose proof (two_le 0 960 eq_refl : 1 <= _).
    assert ((I + 1) * (most + stage_floor) * G' <= 26 * (3 * two 960) * 2 ^ 26)
      by (apply Rmult_le_compat; [apply Rmult_le_pos | | apply Rmult_le_compat |]; lra).
    apply (Rle_trans _ (2 * (78 * two 960 * 2 ^ 26))); [apply Rmult_le_compat | unfold huge]; lra. }
  eapply near_weaken; [eapply near_add | | reflexivity | exact Total].
  - apply (near_multiply IHk Np P); [| trivial | apply Room; rewrite ?u_eq in *; lra].
    assert (I * stage_floor * G * (p + least_normal) <= I * stage_floor * G')
      by (rewrite Next, (Rmult_comm H), <- Rmult_assoc; apply Rmult_le_compat_l; [apply Rmult_le_pos|]; lra).
    assert (I * most * G <= 25 * most * G')
      by (apply Rmult_le_compat; [apply Rmult_le_pos | | apply Rmult_le_compat_r |]; lra).
    assert (V * least_normal <= 25 * most * G' * least_normal) by (apply Rmult_le_compat_r; lra). unfold P. lra.
  - eapply near_weaken; [apply (near_multiply Near Power Q) | right; ring | reflexivity | apply Rle_refl];
      [| trivial | apply Room; rewrite ?u_eq in *; lra].
    assert (HI : 0 <= I * (least_normal * G') <= 25 * (least_normal * G'))
      by (split; [apply Rmult_le_pos | apply Rmult_le_compat_r]; lra).
    assert (D (S k) * (I * (least_normal * G')) <= most * (25 * (least_normal * G'))) by (apply Rmult_le_compat; lra).
    assert (least_normal * G' <= / 50 * G') by (apply Rmult_le_compat_r; lra).
    assert (least_normal * (w + 2 * (I * (least_normal * G'))) <= least_normal * (2 * G')) by (apply Rmult_le_compat_l; lra).
    unfold Q. lra.
  - apply Room; rewrite ?u_eq in *; lra.
  - right. ring.
Qed.
End Rule.

(* The span's width times its scale: h, from 1 to 2 but for a rounding. *)
Lemma scaled_width lo hi : finite lo -> finite hi -> Rabs (real lo) <= two 900 -> Rabs (real hi) <= two 900 ->
  two (-900) <= real hi - real lo ->
  let width := exact_difference hi lo in let scale := normalising_scale (high width) in
  exists e, let h := (real hi - real lo) * two e in
    finite scale /\ real scale = two e /\ 1 - 2 * U <= h <= 2 + 4 * U /\
    close 1 {| high := multiply (high width) scale; low := multiply (low width) scale |} h h.
Proof.
  intros Flo Fhi Slo Shi Wide width scale. ratio (-1000)%Z 1%positive (-900)%Z. ratio 900%Z 2%positive 1000%Z.
  destruct (difference_parts hi lo) as (Fh & Fl & Low & Sum); trivial; [lra|]. fold width in Fh, Fl, Low, Sum.
  apply Rabs_le_inv in Slo, Shi.
  destruct (normalising_scale_exact (high width)) as (e & Fs & Scale & Range); [lra|]. fold scale in Fs, Scale.
  exists e. cbv zeta. rewrite <- Sum in *. clear Sum Slo Shi Wide Ratio Ratio0. clearbody scale width.
  pose proof (bpow_gt_0 radix2 e). pose proof (@within_product _ (two e) _ (two e) Low ltac:(lra)).
  pose proof (scaling_error (high width) e). pose proof (scaling_error (low width) e).
  pose proof (two_le 2 1023 eq_refl : 4 <= huge). pose proof least_normal_range. rewrite u_eq in *.
  pose proof (multiply_rounds Fh Fs) as High'. pose proof (multiply_rounds Fl Fs) as Low'. rewrite Scale in High', Low'.
  unfold close. cbn [high low]. destruct High' as [? ->]; [lra|]. destruct Low' as [? ->]; [lra|].
  repeat split; trivial; lra.
Qed.

Lemma horner_accurate input : within_range 900 input -> (1 <= n_ input <= 25)%nat ->
  accurate (K_horner (n_ input)) floor_proved input (by_horner input).
Proof.
  intros Range. destruct (range_sizes _ _ Range) as [HS _]. revert HS. destruct input as [t n l c x M].
  destruct Range as (Order & Knots & Wide & Active & Moderate & Fx & Hx). cbn [n_ M_]. intros HS Hn.
  assert (HM : 0 <= M) by lra. clear HS. pose proof (range_span 900 t l Order Wide) as Span.
  destruct (Knots l) as [Flo Slo], (Knots (l + 1)%Z) as [Fhi Shi].
  destruct (scaled_width _ _ Flo Fhi Slo Shi Wide) as (e & Fs & Scale & Hh & Width).
  pose proof (bpow_gt_0 radix2 e) as Positive. pose proof least_normal_range as Tiny. rewrite u_eq in Tiny.
  pose proof (fun c E => horner_shifted _ n l c (real x) (two e) E Span ltac:(lia) ltac:(lra)) as Exact. cbv beta zeta in Exact.
  assert (Hp : 0 <= (real t[l + 1] - real x) * two e) by (apply Rmult_le_pos; lra).
  assert (Hq : 0 <= (real x - real t[l]) * two e) by (apply Rmult_le_pos; lra).
  assert (Fits : real t[l + 1] - real t[l] <= huge).
  { apply Rabs_le_inv in Slo, Shi. ratio 900%Z 1%positive 1023%Z. unfold huge. lra. }
  pose proof (near_scaled _ _ _ e Fhi Fx Fs Scale ltac:(lra) ltac:(lra)) as Np.
  pose proof (near_scaled _ _ _ e Fx Flo Fs Scale ltac:(lra) ltac:(lra)) as Nq.
  remember ((real t[l + 1] - real t[l]) * two e) as h eqn:Eh. set (most := 2 * (1 + M) * ((/ h) ^ n * 2 ^ 25)).
  assert (Hmost : 0 <= most <= two 960).
  { assert (Hv : / 4 <= / h <= 2) by (split; [|rewrite <- (Rinv_inv 2)]; apply Rinv_le; lra).
    pose proof (pow_range _ n Hv ltac:(lia)). ratio 900%Z 60%positive 960%Z. pose proof (two_le 0 900 eq_refl : 1 <= _).
    split; [apply Rmult_le_pos; lra|]. apply (Rle_trans _ (4 * two 900 * 2 ^ 50)); [apply Rmult_le_compat|]; lra. }
  assert (HH : 1 <= 1.001 * h <= 2.003) by lra.
  pose proof (fun Hp Hq => near_horner n _ _ _ _ _ most _ _ _ (proj2 Hn) HH Hmost Hp Hq Np Nq
    (fun j Hj => near_coefficient t l M Order Knots Wide Moderate n c _ h j Hn Hj Active Width ltac:(lra)) n (le_n n)) as Near.
  specialize (Near ltac:(lra) ltac:(lra)). rewrite Exact, Rplus_assoc in Near.
  specialize (Exact (fun i => real c[i]) 0). rewrite Rplus_0_r in Exact.
  erewrite (horner_scale _ _ 1) in Exact by (intros; rewrite Rplus_0_r; symmetry; apply Rmult_1_r).
  rewrite Rmult_1_r in Exact. rewrite Exact in Near.
  assert (K : IZR (K_horner n) = 3 * INR n + 2) by (unfold K_horner; now rewrite plus_IZR, mult_IZR, <- INR_IZR_INZ).
  count n 25%nat. eapply near_accurate; [exact Near | |]; rewrite K; clear - Hn HM Hh HH Hmost Tiny Count.
  - pose proof (few_roundings (3 * n) ltac:(lia)) as Gain. rewrite mult_INR in Gain. cbn [INR] in Gain.
    set (g := (1 + u) ^ _) in *. rewrite u_eq in *. lra.
  - pose proof (reach_range _ HH n (proj2 Hn)) as HG.
    assert (Cancel : most * (1.001 * h) ^ n <= 2 ^ 27 * (1 + M)).
    { assert ((/ h) ^ n * (1.001 * h) ^ n <= 2) as Two.
      { rewrite <- Rpow_mult_distr. replace (/ h * _) with 1.001 by (field; lra).
        apply (Rle_trans _ (1.001 ^ 25)); [apply Rle_pow; [|lia]|]; lra. }
      apply (Rmult_le_compat_l (1 + M)) in Two; unfold most; lra. }
    set (G := (1.001 * h) ^ n) in *. clearbody G most. cbn [M_]. pose proof (Rmax_l 1 M). pose proof (Rmax_r 1 M).
    replace (INR 48) with 48 by (rewrite INR_IZR_INZ; reflexivity). rewrite S_INR, u_eq. unfold stage_floor.
    assert (0 <= most * G) by (apply Rmult_le_pos; lra).
    set (floor := 192 * 16384 * (1 + M) + (INR n + 1) * (75 * (most * G) + 3 * 16384 * G)).
    assert (0 <= (INR n + 1) * (75 * (most * G) + 3 * 16384 * G) <= 26 * (75 * (most * G) + 3 * 16384 * G))
      by (split; [apply Rmult_le_pos | apply Rmult_le_compat_r]; lra).
    assert (Small : (3 * INR n + 2) * U * floor <= Rmax 1 M / 2).
    { apply (Rle_trans _ (77 * U * floor)); [apply Rmult_le_compat_r|]; unfold floor; lra. }
    apply (Rmult_le_compat_l least_normal) in Small; [|lra]. unfold floor in Small. clear - Small. lra.
Qed.
