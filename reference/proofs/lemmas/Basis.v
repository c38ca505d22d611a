(* The B-splines by their recurrence, and sums of products in any order. A level rounds a term at most six times.
   Underflows pass from level to level with weights that add up to 1, so their sum grows only by the new ones. *)
From Splinecert Require Export Differences Errors Accuracy.

Section Format.
Context {F : Format}.
Notation u := (roundoff F).
Notation eta := (underflow F).
Notation T := (number F).

(* The exact product of a pair, before it is rounded or fused. *)
Definition pair_stands (k : nat) (pair : T * T) (x X E : R) : Prop :=
  finite (fst pair) -> finite (snd pair) -> about (grown F k) (real (fst pair) * real (snd pair)) x X E.

Lemma pair_of {j k} {a b : T} {x y X Y E D} : stands j a x X E -> stands k b y Y D ->
  forall m z W C, (j + k <= m)%nat -> x * y = z -> X * Y <= W -> X * D + E * Y + E * D <= C ->
    pair_stands m (a, b) z W C.
Proof.
  intros Ha Hb * ? ? ? ? Fa Fb. apply (about_weaken (about_product (Ha Fa) (Hb Fb))); trivial.
  rewrite <- grown_add. now apply grown_order.
Qed.

Lemma pair_later {j pair x X E} (H : pair_stands j pair x X E) k : (j <= k)%nat -> pair_stands k pair x X E.
Proof. intros ? Fa Fb. apply (about_weaken (H Fa Fb)); auto using grown_order; lra. Qed.

Lemma stands_times {k pair x X E} : pair_stands k pair x X E -> stands (S k) (times pair) x X (E + eta).
Proof. intros H [[Fa Fb] Value]%multiply_value. unfold times. rewrite Value. auto using about_any. Qed.

Lemma stands_fused {k pair c x z X W E C} : pair_stands k pair x X E -> stands k c z W C ->
  stands (S k) (fused_multiply_add (fst pair) (snd pair) c) (x + z) (X + W) (E + C + eta).
Proof. intros H Hc [(Fa & Fb & Fc) ->]%fused_value. apply about_any, about_sum; auto. Qed.

Lemma stands_two_products {k first second x y X Y E D} fusing : pair_stands k first x X E ->
  pair_stands k second y Y D ->
  stands (2 + k) (two_products fusing first second) (x + y) (X + Y) (E + D + 2 * eta).
Proof.
  intros First Second. destruct fusing.
  - apply (stands_weaken (stands_add (stands_times First) (stands_times Second))); trivial; lra.
  - apply (stands_weaken (stands_fused (pair_later First (S k) ltac:(lia)) (stands_times Second))); trivial; lra.
  - apply (stands_weaken (stands_fused (pair_later Second (S k) ltac:(lia)) (stands_times First))); trivial; lra.
Qed.

Lemma stands_total {I} (product : I -> T * T) j x X E k listed result : adds_up product k listed result ->
  (forall i, In i listed -> pair_stands j (product i) (x i) (X i) (E i)) ->
  stands (k + j) result (total listed x) (total listed X) (total listed (fun i => E i + eta)).
Proof.
  induction 1 as [|k i|k some others a b _ IHa _ IHb|k some i a _ IH|k listed same a Same _ IH]; intros Terms.
  - apply (stands_later (stands_whole 0 ltac:(cbn; lra))). lia.
  - apply (stands_weaken (stands_times (Terms i (in_eq _ _)))); cbn; lia || lra.
  - rewrite !total_app. apply stands_add; auto with datatypes.
  - assert (Last := pair_later (Terms i (in_elt _ _ _)) (k + j) ltac:(lia)). rewrite !total_app.
    apply (stands_weaken (stands_fused Last (IH ltac:(auto with datatypes)))); cbn [total fold_right]; trivial; lra.
  - rewrite <- !(total_permuted _ _ _ Same). eauto using Permutation_in.
Qed.

Lemma adds_up_later {I} (product : I -> T * T) j listed a : adds_up product j listed a ->
  forall k, (j <= k)%nat -> adds_up product k listed a.
Proof.
  induction 1; intros m ?; [constructor | .. | eapply reordered; eauto]; (destruct m; [lia|]); constructor;
    auto with arith.
Qed.

Lemma in_turn_adds_up {I} (product : I -> T * T) listed :
  adds_up product (length listed) listed (in_turn product listed).
Proof.
  destruct listed as [|first rest]; [constructor|]. cbn [in_turn length].
  induction rest as [|i rest IH] using rev_ind; [constructor|].
  rewrite fold_left_app, app_comm_cons, last_length. apply two_sums; [exact IH | constructor].
Qed.

Lemma fused_in_turn_adds_up {I} (product : I -> T * T) listed :
  adds_up product (length listed) listed (fused_in_turn product listed).
Proof.
  unfold fused_in_turn. induction listed as [|i rest IH] using rev_ind; [constructor|].
  rewrite fold_left_app, last_length. now apply fused_term.
Qed.

Lemma sums_in_turn {I} (product : I -> T * T) listed k : (length listed <= k)%nat ->
  adds_up product k listed (in_turn product listed) /\ adds_up product k listed (fused_in_turn product listed).
Proof. split; eauto using adds_up_later, in_turn_adds_up, fused_in_turn_adds_up. Qed.

(* Whether an underflow is then multiplied by a distance. *)
Definition divides_first (term : Term) : Prop := term = by_share \/ term = by_share_of_distances.

Lemma stands_factors term reach k (lo hi x distance b : T) d y E (gap := real hi - real lo) :
  finite lo -> finite hi -> finite x -> real lo <= real x <= real hi -> real lo < real hi ->
  gap * smallest_normal F <= 1 -> 1 <= reach -> (divides_first term -> gap <= reach) ->
  stands 1 distance d d 0 -> d <= gap -> stands k b y y E -> y + E <= 2 ->
  pair_stands (4 + k) (factors term lo hi x distance b) (d / gap * y) (d / gap * y) (d / gap * E + 2 * eta * reach).
Proof.
  intros Flo Fhi Fx ? ? Fits ? Reach Distance ? Hb ?. pose proof (@underflow_range F) as [Tiny _].
  pose proof (divides_gap hi lo Fhi Flo ltac:(lra) Fits) as Gap.
  pose proof (divides_distances hi x lo Fhi Fx Flo ltac:(lra) ltac:(lra) Fits) as Sum. fold gap in Gap, Sum.
  assert (eta * (y + E) <= eta * (2 * reach)) by (apply Rmult_le_compat_l; lra).
  assert (Shares : divides_first term -> eta * d <= eta * (2 * reach))
    by (intros ?%Reach; apply Rmult_le_compat_l; lra).
  unfold divides_first in Shares. destruct term.
  - apply (pair_of (stands_divide Distance Gap) Hb); lia || lra.
  - apply (pair_of (stands_multiply Distance (stands_reciprocal Gap Fits)) Hb); lia || lra.
  - specialize (Shares ltac:(auto)). apply (pair_of Distance (stands_divide Hb Gap)); lia || lra.
  - specialize (Shares ltac:(auto)). apply (pair_of Distance (stands_divide Hb Sum)); lia || lra.
Qed.

Section Span.
Variable a : Axis (T := T).
Hypothesis Placed : well_placed a.
Let t := knots a.
Let l := span a.
Let x := point a.
Let t' := reals_of t.

Lemma placed : is_span t' l /\ (forall i, finite t[i]) /\ finite x /\ t' l <= real x <= t'[l + 1] /\
  (order a <= degree a)%nat.
Proof. destruct a. cbn in *. tauto. Qed.

Lemma placed_gap (n : nat) i : (n < degree a)%nat -> (l - n <= i <= l)%Z ->
  t' i <= real x <= t'[i + S n] /\ 0 < t'[i + S n] - t' i <= width a /\ (t'[i + S n] - t' i) * smallest_normal F <= 1.
Proof.
  intros. destruct placed as (Span & _ & _ & ? & _). destruct (span_gap t' l i (i + S n) Span); [lia|].
  assert (t'[l - degree a] <= t' i /\ t'[i + S n] <= t'[l + degree a + 1]) by (split; apply Span; lia).
  assert (t'[l + degree a + 1] - t'[l - degree a] <= width a) by apply Rmax_r.
  assert (width a * smallest_normal F <= 1) by (destruct a; apply Placed). pose proof (@normal_range F).
  repeat split; try lra. apply (Rle_trans _ (width a * smallest_normal F)); [apply Rmult_le_compat_r|]; lra.
Qed.

Lemma stands_basis term fusing reach (n : nat) (slack := fun k => 3 * INR k * (INR k + 3) * (eta * reach)) :
  1 <= reach -> (divides_first term -> width a <= reach) -> (n <= degree a)%nat -> slack n <= 1 ->
  forall i, (l - n <= i <= l)%Z ->
  stands (6 * n) (basis term fusing t n l x i) (piece t' n l (real x) i) (piece t' n l (real x) i) (slack n).
Proof.
  intros Hreach Reach Degree Small. destruct placed as (Span & Knots & Fx & Hx & _).
  pose proof (@underflow_range F) as [Tiny _]. assert (Unit : eta <= eta * reach) by (clear - Tiny Hreach; nra).
  enough (exists E, sum (l - n) l E <= slack n /\ forall i, (l - n <= i <= l)%Z -> 0 <= E i /\
            stands (6 * n) (basis term fusing t n l x i) (piece t' n l (real x) i) (piece t' n l (real x) i) (E i))
    as (E & Sum & Each).
  { intros i Hi. apply (stands_weaken (proj2 (Each i Hi))); trivial; [lra|].
    apply Rle_trans with (2 := Sum), term_le_sum; trivial. apply Each. }
  induction n.
  { exists (fun _ => 0). rewrite sum_zero by trivial. split; [unfold slack; cbn; lra|]. intros i Hi. split; [lra|].
    replace i with l by lia. unfold piece. cbn [recurrence]. rewrite Z.eqb_refl.
    apply stands_exact; [apply one_exact | cbn; lra]. }
  assert (Next : slack (S n) = slack n + (INR (S n) + 1) * (6 * (eta * reach))) by (unfold slack; rewrite S_INR; ring).
  assert (0 <= (INR (S n) + 1) * (6 * (eta * reach))) by (pose proof (pos_INR (S n)); apply Rmult_le_pos; lra).
  destruct IHn as (E & Sum & Each); [lia | lra |].
  set (rising j := (real x - t' j) / (t'[j + S n] - t' j)).
  set (falling j := (t'[j + S n] - real x) / (t'[j + S n] - t' j)).
  set (b := basis term fusing t n l x) in *. set (y := piece t' n l (real x)) in *.
  assert (Parts : forall j, (l - n <= j <= l)%Z -> rising j + falling j =
    1 /\ 0 <= rising j * E j /\ 0 <= falling j * E j /\
    pair_stands (4 + 6 * n) (factors term t[j] t[j + S n] x (subtract x t[j]) (b j))
                (rising j * y j) (rising j * y j) (rising j * E j + 2 * eta * reach) /\
    pair_stands (4 + 6 * n) (factors term t[j] t[j + S n] x (subtract t[j + S n] x) (b j))
                (falling j * y j) (falling j * y j) (falling j * E j + 2 * eta * reach)).
  { intros j Hj. destruct (placed_gap n j Degree Hj) as (Inside & Gap & Fits), (Each j Hj) as [? Near].
    pose proof (piece_range t' n l _ j Span Hx Hj) as Range. fold y in Range.
    pose proof (term_le_sum _ _ E j (fun i H => proj1 (Each i H)) Hj).
    assert (One : rising j + falling j = 1) by (unfold rising, falling; field; lra).
    assert (0 <= rising j <= 1) by (apply weight_range; lra).
    split; trivial. do 2 (split; [apply Rmult_le_pos; lra|]). unfold t', reals_of in Inside, Gap, Fits.
    split; (apply stands_factors; trivial; try lra;
      [intros ?%Reach; lra | apply stands_distance; lra | unfold t', reals_of; lra]). }
  exists (fun i => 1 * spread n l rising falling E i * 1 + 6 * (eta * reach)). split.
  - rewrite sum_affine, (spread_by_parts n l rising falling E (fun _ => 1)), (sum_ext _ _ _ E); [lra|].
    intros j [One _]%Parts. rewrite !Rmult_1_r, One. ring.
  - intros i Hi. rewrite piece_next by trivial. cbn [basis]. unfold stored, spread. fold b y rising falling.
    compare_indices.
    + destruct (Parts i) as (_ & ? & _ & Own & _); [lia|]. split; [lra|].
      apply (stands_weaken (stands_times Own)); trivial; [lia | apply Rle_refl | lra].
    + destruct (Parts (i + 1)%Z) as (_ & _ & ? & _ & Above); [lia|]. split; [lra|].
      apply (stands_weaken (stands_times Above)); trivial; [lia | apply Rle_refl | lra].
    + destruct (Parts i) as (_ & ? & _ & Own & _), (Parts (i + 1)%Z) as (_ & _ & ? & _ & Above); try lia. split; [lra|].
      apply (stands_weaken (stands_two_products fusing Above Own)); trivial; [lia | apply Rle_refl | lra].
Qed.

(* Three roundings: in the product with the degree, in the gap and in the quotient. *)
Lemma stands_slope {k v y Y E} (n : nat) i : stands k v y Y E ->
  (n < degree a)%nat -> INR (degree a) * u < 1 -> (l - n <= i <= l)%Z ->
  stands (3 + k) (slope (S n) t[i] t[i + S n] v) (rate t' (S n) i * y) (rate t' (S n) i * Y)
    (rate t' (S n) i * (E + eta) + eta).
Proof.
  intros Near Degree Bits Hi. destruct (placed_gap n i Degree Hi) as (_ & Gap & Fits), placed as (_ & Knots & _).
  assert (Few : INR (S n) * u < 1) by (apply le_INR in Degree; pose proof (@roundoff_range F); nra).
  assert (Divisor : divides 1 (subtract t[i + S n] t[i]) (t'[i + S n] - t' i)).
  { apply divides_gap; trivial. unfold t', reals_of in Gap. lra. }
  apply (stands_weaken (stands_divide (stands_multiply (stands_whole (S n) Few) Near) Divisor)); unfold rate;
    try lia || lra.
  assert (1 <= IZR (S n)) by (apply IZR_le; lia). pose proof (@underflow_range F) as [Tiny _].
  pose proof (Rdiv_lt_0_compat _ _ Tiny (proj1 Gap)) as Positive. clear - H Positive. nra.
Qed.

(* The same, with the underflows measured against G, which the recurrence makes of all ones and is at least 1 / P. *)
Lemma stands_slope_against {k v y Y m P G} (n : nat) i : stands k v y Y (m * eta * P * G) ->
  (n < degree a)%nat -> INR (degree a) * u < 1 -> (l - n <= i <= l)%Z -> 0 <= m -> 1 <= P * G ->
  let q := rate t' (S n) i in
  1 <= width a * P * (q * G) /\
  stands (3 + k) (slope (S n) t[i] t[i + S n] v) (q * y) (q * Y) ((m + 2) * eta * (width a * P) * (q * G)).
Proof.
  intros Near Degree Bits Hi Hm Least q. destruct (placed_gap n i Degree Hi) as (_ & Gap & _).
  assert (Wide : 1 <= width a) by apply Rmax_l. assert (Hq : 0 < q) by apply (rate_positive _ _ _ _ (proj1 placed) Hi).
  assert (Steep : 1 <= width a * q).
  { apply (Rle_trans _ ((t'[i + S n] - t' i) * q)); [|apply Rmult_le_compat_r; lra].
    replace (_ * q) with (IZR (S n)) by (unfold q, rate; field; lra). apply IZR_le. lia. }
  assert (Both : 1 * 1 <= width a * q * (P * G)) by (apply Rmult_le_compat; lra). split; [lra|].
  apply (stands_weaken (stands_slope n i Near Degree Bits Hi)); trivial; fold q; [lra|].
  pose proof (@underflow_range F) as [Tiny _].
  assert (More : q * 1 <= q * (P * G) <= width a * q * (P * G))
    by (split; [apply Rmult_le_compat_l | apply Rmult_le_compat_r]; clear - Hq Wide Least; nra).
  pose proof (Rmult_le_compat_l m _ _ Hm (proj2 More)).
  assert (Sum : m * (q * (P * G)) + q + 1 <= (m + 2) * (width a * q * (P * G))) by lra.
  apply (Rmult_le_compat_l eta) in Sum; lra.
Qed.
End Span.
End Format.
