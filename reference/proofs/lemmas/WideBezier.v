(* The coefficients d[j] of a piece, worked out in double-double and rounded once. *)
From Splinecert Require Export Bezier TriangleBound Pairs.

Lemma close_whole m : (0 <= m < 2 ^ 53)%Z -> close 0 (whole m) (IZR m) (IZR m).
Proof.
  intros. destruct (@whole_exact binary64 m) as [F Value]; [cbn [bits binary64]; lia|]. pose proof (close_widen _ F) as Close.
  now rewrite Value, Rabs_pos_eq in Close by (apply IZR_le; lia).
Qed.

Lemma pow_range v (n : nat) : / 4 <= v <= 2 -> (n <= 25)%nat -> / 2 ^ 50 <= v ^ n <= 2 ^ 25.
Proof.
  intros. split.
  - apply (Rle_trans _ ((/ 4) ^ n)); [|apply pow_incr; lra]. rewrite pow_inv. apply Rinv_le; [apply pow_lt; lra|].
    apply (Rle_trans _ (4 ^ 25)); [apply Rle_pow; trivial|]; lra.
  - apply (Rle_trans _ (2 ^ n)); [apply pow_incr | apply Rle_pow; trivial]; lra.
Qed.

Lemma choose_range (n : nat) j : (n <= 25)%nat -> (0 <= j <= n)%Z -> (1 <= choose n j <= 2 ^ 25)%Z.
Proof. intros ? Hj. pose proof (choose_inside n j Hj). pose proof (Z.pow_le_mono_r 2 n 25). lia. Qed.

Lemma count_range (k most : nat) : (k <= most)%nat -> 0 <= INR k <= IZR most.
Proof. intros. rewrite <- INR_IZR_INZ. split; [apply pos_INR | now apply le_INR]. Qed.

Ltac count k most := let H := fresh "Count" in
  pose proof (count_range k most ltac:(lia)) as H; cbn [Z.of_nat Pos.of_succ_nat Pos.succ] in H.

Lemma close_power a v : close 2 a v v -> / 4 <= v <= 2 ->
  forall k, (k < 25)%nat -> close (3 * INR k + 2) (power a k) (v ^ S k) (v ^ S k).
Proof.
  intros Close Range. induction k; intros Hk.
  - rewrite pow_1. apply (close_weaken Close); cbn; lra.
  - count k 25%nat. pose proof (pow_range v (S (S k)) Range Hk) as Size.
    pose proof least_normal_range as Tiny. rewrite u_eq in Tiny. ratio 0%Z 25%positive 1000%Z. change (two 0) with 1 in *.
    rewrite <- (tech_pow_Rmult v (S k)), (Rmult_comm v), S_INR in *. cbn [power].
    eapply close_weaken; [apply (close_multiply (IHk ltac:(lia)) Close (v ^ S k * v)) | |]; lra.
Qed.

Section Conversion.
Variables (t : Z -> double) (l : Z) (M : R).
Hypothesis Order : nondecreasing (fun i => real t[i]).
Hypothesis Knots : forall i, finite t[i] /\ Rabs (real t[i]) <= two 900.
Hypothesis Wide : two (-900) <= real t[l + 1] - real t[l].
Hypothesis Moderate : M <= two 900.
Notation exact_t := (fun i => real t[i]).
Notation wide_t := (fun i => widen t[i]).

Lemma close_weight i j a b : (i <= l < j)%Z -> 0 <= real t[a] - real t[b] <= real t[j] - real t[i] ->
  let w := (real t[a] - real t[b]) / (real t[j] - real t[i]) in
  0 <= w <= 1 /\
  close 4 (multiply (subtract (widen t[a]) (widen t[b])) (reciprocal (subtract (widen t[j]) (widen t[i])))) w (w + least_size).
Proof.
  intros Hij ? w. destruct (range_gap 900 t l Order Knots Wide i j Hij) as [Gap _].
  pose proof (bpow_gt_0 radix2 (- (900 + 1))). pose proof (two_le 1 1000 eq_refl : 2 <= _).
  pose proof least_normal_range as Tiny. rewrite u_eq in Tiny.
  assert (0 <= w <= 1).
  { pose proof (weight_range 0 (real t[j] - real t[i]) (real t[a] - real t[b])) as W. rewrite !Rminus_0_r in W. apply W; lra. }
  split; trivial. replace 4 with (1 + 2 + 1) by ring. eapply close_multiply.
  - apply close_subtract; try apply Knots. lra.
  - apply close_reciprocal; [|exact Gap]. apply close_subtract; try apply Knots. lra.
  - lra.
  - unfold w. lra.
  - lra.
Qed.

(* After s steps, a stands for y, and Y is the same with |c_i| for c_i. *)
Definition staged (s : nat) (a : Pair) (y Y : R) : Prop :=
  0 <= Y <= M /\ close (6 * INR s) a y (Y + INR s * (4 * least_size * (1 + M))).

Lemma staged_weaken s s' a y Y : staged s a y Y -> (s <= s')%nat -> staged s' a y Y.
Proof.
  intros [? Close] ?%le_INR. split; trivial. pose proof least_normal_range as [? _].
  apply (close_weaken Close); [lra|]. apply Rplus_le_compat_l, Rmult_le_compat_r; trivial. apply Rmult_le_pos; lra.
Qed.

Lemma slack_range s : 0 <= M -> (s <= 48)%nat -> 0 <= INR s * (4 * least_size * (1 + M)) <= 1 + M.
Proof.
  intros. count s 48%nat. pose proof least_normal_range as Tiny. rewrite u_eq in Tiny.
  assert (Small : 0 <= INR s * (4 * least_size) <= 1) by nra. rewrite <- Rmult_assoc. clear - Small H. nra.
Qed.

Lemma staged_step s i j k a b y z Y Y' : (s < 48)%nat -> (i <= l < j)%Z -> (l <= k <= l + 1)%Z ->
  staged s a y Y -> staged s b z Y' ->
  staged (S s) (step (widen t[i]) (widen t[j]) (widen t[k]) a b)
         (step (real t[i]) (real t[j]) (real t[k]) y z) (step (real t[i]) (real t[j]) (real t[k]) Y Y').
Proof.
  intros Hs Hij Hk [HY Ha] [HZ Hb].
  assert (Hx : real t[i] <= real t[k] <= real t[j]) by (split; apply Order; lia).
  assert (Gap : real t[i] < real t[j]) by (destruct (span_gap _ l i j (range_span 900 t l Order Wide) Hij); lra).
  split; [now apply step_range|]. rewrite !step_eq, S_INR.
  destruct (close_weight i j j k) as [Hp Falling], (close_weight i j k i) as [Hq Rising]; trivial; try lra.
  set (p := (real t[j] - real t[k]) / _) in *. set (q := (real t[k] - real t[i]) / _) in *.
  assert (One : p + q = 1) by (unfold p, q; field; lra). clearbody p q. clear Hx Gap Wide.
  pose proof (slack_range s ltac:(lra) ltac:(lia)) as HE. rewrite (Rmult_plus_distr_r (INR s)).
  set (E := INR s * _) in *. clearbody E. count s 48%nat.
  pose proof least_normal_range as Tiny. rewrite u_eq in Tiny.
  ratio 900%Z 4%positive 1000%Z. pose proof (two_le 0 900 eq_refl : 1 <= _).
  set (P := (p + least_size) * (Y + E) + least_size). set (Q := (q + least_size) * (Y' + E) + least_size).
  assert (least_size <= P /\ least_size <= Q).
  { assert (0 <= (p + least_size) * (Y + E) /\ 0 <= (q + least_size) * (Y' + E)) by (split; apply Rmult_le_pos; lra).
    unfold P, Q. lra. }
  assert (Total : P + Q <= p * Y + q * Y' + (E + 1 * (4 * least_size * (1 + M)))).
  { assert (least_normal * (Y + Y' + 2 * E) <= least_normal * (4 * M + 2)) by (apply Rmult_le_compat_l; lra).
    unfold P, Q. replace p with (1 - q) by lra. lra. }
  assert (P + Q <= two 1000).
  { assert (p * Y + q * Y' <= M) by (clear - Hp Hq One HY HZ; nra).
    assert (4 * least_size * (1 + M) <= 1 * (1 + M)) by (apply Rmult_le_compat_r; lra). lra. }
  eapply close_weaken; [eapply close_add | | exact Total].
  - apply (close_multiply Falling Ha P); [lra | unfold P; lra | lra].
  - apply (close_multiply Rising Hb Q); [lra | unfold Q; lra | lra].
  - lra.
  - lra.
  - lra.
Qed.

Definition all_staged (n s : nat) (a : Z -> Pair) (y Y : Z -> R) : Prop :=
  forall j, (0 <= j <= n)%Z -> staged s (a j) (y j) (Y j).

Lemma staged_below n k : forall s a y Y, (k <= n)%nat -> (k + s <= 48)%nat -> all_staged n s a y Y ->
  all_staged n (k + s) (clamp_below wide_t l k a) (clamp_below exact_t l k y) (clamp_below exact_t l k Y).
Proof.
  induction k; intros s a y Y ? ? Start; [exact Start|]. rewrite Nat.add_succ_comm. apply IHk; try lia.
  intros j Hj. unfold stored. compare_indices.
  - apply staged_step; try apply Start; lia.
  - apply (staged_weaken s); auto.
Qed.

Lemma staged_above n s a y Y : all_staged n s a y Y -> forall r, (r + s <= 48)%nat ->
  all_staged n (r + s) (clamp_above wide_t l r a) (clamp_above exact_t l r y) (clamp_above exact_t l r Y).
Proof.
  intros Start. induction r; intros ?; [exact Start|]. intros j Hj. cbn [clamp_above Nat.add]. unfold stored. compare_indices.
  - apply staged_step; try apply IHr; lia.
  - apply (staged_weaken (r + s)); [apply IHr|]; lia.
Qed.

Lemma near_coefficient (n : nat) c a h j : (1 <= n <= 25)%nat -> (0 <= j <= n)%Z ->
  (forall i, (l - n <= i <= l)%Z -> finite c[i] /\ Rabs (real c[i]) <= M) -> close 1 a h h -> / 2 <= h <= 4 ->
  let d := scaled_bezier wide_t n l (fun i => widen c[i]) a j in
  let factor := (/ h) ^ n * IZR (choose n j) in
  let D := (bezier exact_t n l (fun i => Rabs (real c[i])) j + INR 48 * (4 * least_size * (1 + M))) * factor in
  0 <= D <= 2 * (1 + M) * ((/ h) ^ n * 2 ^ 25) /\
  near (1 + 3 / 2 * u) (add (add (high d) (low d)) (whole 0))
       (bezier exact_t n l (fun i => real c[i]) j * factor) (D + least_size).
Proof.
  intros Hn Hj Active Width Hh d factor D.
  assert (staged 48 (bezier wide_t n l (fun i => widen c[i]) j) (bezier exact_t n l (fun i => real c[i]) j)
                 (bezier exact_t n l (fun i => Rabs (real c[i])) j)) as [HB Bezier].
  { apply (staged_weaken (n - 1 + (n - 1 + 0))); [|lia]. apply (staged_above n); try lia. apply staged_below; try lia.
    intros i Hi. destruct (Active (l - n + i)%Z) as [F ?]; [lia|]. split; [split; [apply Rabs_pos | trivial]|].
    apply (close_weaken (close_widen _ F)); cbn [INR]; lra. }
  assert (Hv : / 4 <= / h <= 2) by (split; [|rewrite <- (Rinv_inv 2)]; apply Rinv_le; lra).
  pose proof (pow_range _ n Hv ltac:(lia)) as Power. pose proof (choose_range n j ltac:(lia) Hj) as Binomial.
  assert (Binomial' : 1 <= IZR (choose n j) <= 2 ^ 25) by (rewrite (pow_IZR 2); split; apply IZR_le, Binomial).
  assert (Factor : / 2 ^ 50 <= factor <= (/ h) ^ n * 2 ^ 25) by (unfold factor; clear - Power Binomial'; nra).
  pose proof least_normal_range as Tiny. rewrite u_eq in Tiny.
  ratio 900%Z 60%positive 1000%Z. pose proof (two_le 0 900 eq_refl : 1 <= _).
  pose proof (slack_range 48 ltac:(lra) (le_n _)) as HE.
  assert (HD : 0 <= D <= 2 * (1 + M) * ((/ h) ^ n * 2 ^ 25)) by (split; [apply Rmult_le_pos | apply Rmult_le_compat]; lra).
  assert (D <= 4 * two 900 * 2 ^ 50) by (apply Rmult_le_compat; lra).
  split; trivial. apply close_rounded; [|lra]. replace (6 * INR 48) with 288 in Bezier by (rewrite INR_IZR_INZ; cbn; lra).
  replace 384 with (288 + 95 + 1) by ring. apply (close_multiply (Y := factor) Bezier); [| lra | fold D; lra | lra].
  assert (Inverse : close 2 (reciprocal a) (/ h) (/ h)).
  { apply close_reciprocal; trivial.
    pose proof (two_le (-901) (-1) eq_refl : _ <= / 2). pose proof (two_le 2 901 eq_refl : 4 <= _). lra. }
  pose proof (close_power _ _ Inverse Hv (n - 1) ltac:(lia)) as Close. replace (S (n - 1)) with n in Close by lia.
  count (n - 1)%nat 24%nat. destruct (_ || _)%bool eqn:End.
  - unfold factor. replace (choose n j) with 1%Z; [rewrite Rmult_1_r; apply (close_weaken Close); lra|].
    destruct (choose_ends n). apply Bool.orb_prop in End as [->%Z.eqb_eq | ->%Z.eqb_eq]; auto.
  - eapply close_weaken; [apply (close_multiply Close (close_whole (choose n j) ltac:(lia)) factor) | |]; fold factor; lra.
Qed.
End Conversion.
