(* Leibniz's rule in doubles. Each total order adds the roundings of A and of w, and one for each term. For
   underflow, a derivative of total order m has a size of at most (2 m)^m units, where a unit is M times the gain
   times m + 1 ratios of the weights. *)
From Splinecert Require Export Leibniz EngineBound.

Lemma stands_fold {I} absolute (f : I -> double) x X E listed : forall k start y Y D, stands k start y Y D ->
  (forall i, In i listed -> stands k (f i) (x i) (X i) (E i)) ->
  stands (k + length listed) (fold_left (fun rest i => join_of absolute rest (f i)) listed start)
         (fold_left (fun rest i => join_of absolute rest (x i)) listed y) (Y + 1 * total listed X) (D + total listed E).
Proof.
  induction listed as [|i rest IH]; intros k start y Y D Start Each; [apply (stands_weaken Start); cbn; lia || lra|].
  eapply stands_weaken; [apply (IH (S k) _ (join_of absolute y (x i)) (Y + X i) (D + E i)) | cbn;
    lia | reflexivity | unfold total; cbn; lra ..].
  - destruct absolute; [apply stands_add | apply stands_subtract]; auto using in_eq.
  - intros j ?. apply (stands_later (Each j ltac:(now right))). lia.
Qed.

Definition size_of (m : nat) : R := (2 * INR m) ^ m.
Definition loss_of (m : nat) : R := IZR (if (m =? 0)%nat then 2 else 3) / 2.

Lemma orders_suffice m (x := 2 * INR (m - 1)) (lower := (x + 1) ^ m - x ^ m) : (m <= 25)%nat ->
  1 + lower <= size_of m /\ 1 + (loss_of (m - 1) + 1) * lower <= loss_of m * size_of m /\ 1 <= size_of m <= two 150.
Proof.
  intros Few.
  set (check (m : nat) := let x := (2 * (m - 1)%nat)%Z in let lower := ((x + 1) ^ m - x ^ m)%Z in
    let size := ((2 * m) ^ m)%Z in
    ((1 + lower <=? size) && (2 + ((if (m - 1 =? 0)%nat then 2 else 3) + 2) * lower <=?
      (if (m =? 0)%nat then 2 else 3) * size) &&
     (1 <=? size) && (size <=? 2 ^ 150))%Z%bool).
  assert (All : forallb check (seq 0 26) = true) by now vm_compute. rewrite forallb_forall in All.
  specialize (All m ltac:(apply in_seq; lia)). unfold check in All. rewrite !Bool.andb_true_iff, !Z.leb_le in All.
  destruct All as [[[First%IZR_le Second%IZR_le] Third%IZR_le] Last%IZR_le].
  change (IZR (2 ^ 150)) with (two 150) in Last.
  repeat (rewrite plus_IZR in * || rewrite minus_IZR in * || rewrite mult_IZR in * || rewrite <- pow_IZR in * ).
  unfold size_of, loss_of, lower, x. rewrite !INR_IZR_INZ. lra.
Qed.

Section Rule.
Variables (absolute : bool) (last : Orders) (K : nat) (M least ratio : R) (G : Orders -> R).
Variables (A' w' : Orders -> double) (A w SA Sw : Orders -> R).
Notation lost := (9 / 16 * least_normal).
Hypotheses (HM : 1 <= M) (Least : 1 <= least) (Ratio : 1 <= ratio) (Few : (list_sum last <= 25)%nat).
Hypotheses (Gain : forall k, 1 <= G k) (Gains : forall j k, under j k -> G j * G (less_orders k j) = G k).
Hypothesis Above : forall k, under k last ->
  SA k <= M * ratio * least * G k /\ stands (S K) (A' k) (A k) (SA k) (lost * (M * ratio * least * G k)).
Hypothesis Below : forall k, under k last ->
  Sw k <= ratio * least * G k /\ stands K (w' k) (w k) (Sw k) (lost * (ratio * least * G k)).
Hypotheses (Divisor : divides (K + 2) (w' (none last)) (w (none last))) (Positive : least <= w (none last)).
Hypotheses (Same : Sw (none last) = w (none last)) (Signs : forall k, under k last -> 0 <= SA k /\ 0 <= Sw k).

Let unit k := M * ratio ^ S (list_sum k) * G k.
Let level := (2 * K + length (below last) + 4)%nat.
Notation slack := (0.57 * least_normal).

Lemma unit_least k : M * ratio * G k <= unit k /\ 1 <= M * ratio * G k.
Proof.
  pose proof (Gain k). pose proof (Rle_pow ratio 1 (S (list_sum k)) Ratio ltac:(lia)) as More. rewrite pow_1 in More.
  split; [apply Rmult_le_compat_r, Rmult_le_compat_l; lra|].
  replace 1 with (1 * 1 * 1) by ring. repeat apply Rmult_le_compat; lra.
Qed.

(* One term, (k choose j) w_j s_(k-j), if s_(k-j) has a size of z units and has lost e z times the slack. *)
Lemma stands_term k j count (s' : double) s Ss z e (C := IZR (binomials k j)) (V := unit (less_orders k j)) :
  under k last -> under j k -> (1 <= list_sum j)%nat -> 1 <= z -> 1 <= e <= 2 -> 0 <= Ss <= z * V ->
  stands count s' s Ss (slack * e * z * V) -> let most := C * z * (least * unit k) in
  0 <= C * Sw j * Ss <= most /\
  stands (2 + K + count) (multiply (multiply (whole (binomials k j)) (w' j)) s') (C * w j * s) (C * Sw j * Ss)
    (slack * (e + 1) * most - eta * most).
Proof.
  intros Hk Hj Some Hz He Size Near most. destruct (under_facts _ _ Hj) as (_ & _ & _ & Sum & [One Many] & _).
  destruct (under_facts _ _ Hk) as (_ & _ & _ & ? & _). apply IZR_le in One as HC. fold C in HC.
  destruct (Below j (under_trans _ _ _ Hj Hk)) as [Small Weight], (Signs j (under_trans _ _ _ Hj Hk)) as [_ ?].
  assert (Whole : stands 0 (whole (binomials k j) : double) C C 0).
  { apply stands_exact; [apply whole_exact | lra]. pose proof (Z.pow_le_mono_r 2 (list_sum k) 25). cbn [bits binary64].
    lia. }
  set (W := ratio * least * G j) in *. pose proof (Gain j). destruct (unit_least (less_orders k j)) as [HV ?].
  fold V in HV.
  assert (HW : 1 * 1 * 1 <= W) by (repeat apply Rmult_le_compat; lra).
  assert (Units : W * V <= least * unit k).
  { unfold W, V, unit. rewrite <- (Gains j k Hj). pose proof (Gain (less_orders k j)).
    pose proof (Rle_pow ratio (S (S (list_sum (less_orders k j)))) (S (list_sum k)) Ratio ltac:(lia)) as More.
    apply (Rmult_le_compat_l (M * least * G j * G (less_orders k j))) in More;
      [cbn [pow] in *; lra | repeat apply Rmult_le_pos; lra]. }
  apply (Rmult_le_compat_l (C * z)) in Units; [fold most in Units | apply Rmult_le_pos; lra]. clearbody most W V C.
  assert (ZV : 1 * 1 <= z * V) by (apply Rmult_le_compat; lra).
  assert (CW : 1 * 1 <= C * W) by (apply Rmult_le_compat; lra).
  assert (CS : 0 <= C * Sw j <= C * W) by (split; [apply Rmult_le_pos | apply Rmult_le_compat_l]; lra).
  assert (C * Sw j * Ss <= C * W * (z * V)) by (apply Rmult_le_compat; lra).
  split; [split; [apply Rmult_le_pos|]; lra|].
  pose proof least_normal_range as Tiny. assert (Eta : eta = u * least_normal) by reflexivity. rewrite u_eq in *.
  assert (Factor : stands (S K) (multiply (whole (binomials k j)) (w' j)) (C * w j) (C * Sw j)
    (0.563 * least_normal * (C * W))).
  { apply (stands_weaken (stands_multiply Whole Weight)); trivial; [lra|].
    apply (Rmult_le_compat_l least_normal) in CW; lra. }
  apply (stands_weaken (stands_multiply Factor Near)); trivial; [lra|].
  assert (Loss : 0 <= slack * e <= / 1000) by (clear - Tiny He; nra).
  assert (C * Sw j * (slack * e * (z * V)) <= slack * e * most).
  { apply (Rle_trans _ (C * W * (slack * e * (z * V)))); [apply Rmult_le_compat_r; [apply Rmult_le_pos|]; lra|].
    apply (Rmult_le_compat_l (slack * e)) in Units; lra. }
  assert (Both : C * W * (Ss + slack * e * (z * V)) <= 1.001 * most).
  { pose proof (Rmult_le_compat_r (z * V) _ _ ltac:(lra) (proj2 Loss)).
    apply (Rle_trans _ (C * W * (1.001 * (z * V)))); [apply Rmult_le_compat_l|]; lra. }
  assert (Large : 1 * 1 <= most) by (apply (Rle_trans _ (C * W * (z * V))); [apply Rmult_le_compat|]; lra).
  apply (Rmult_le_compat_l least_normal) in Both, Large; try lra. rewrite Eta. lra.
Qed.

Lemma stands_leibniz k : under k last -> let m := list_sum k in let S_k := leibniz add SA Sw k in
  0 <= S_k <= size_of m * unit k /\
  stands ((m + 1) * level) (leibniz (join_of absolute) A' w' k) (leibniz (join_of absolute) A w k) S_k
    (slack * loss_of m * size_of m * unit k).
Proof.
  induction k as [k IH] using (induction_ltof1 _ list_sum). intros Hk m. cbv zeta.
  destruct (under_facts _ _ Hk) as (_ & None & _ & ? & _), (orders_suffice m) as (Sizes & Losses & _); [lia|].
  set (x := 2 * INR (m - 1)) in *. set (e := loss_of (m - 1)) in *. set (U := least * unit k).
  set (most j := IZR (binomials k j) * (1 * x ^ list_sum (less_orders k j))).
  assert (Sum : total (tl (below k)) most = (x + 1) ^ m - x ^ m).
  { pose proof (binomial_theorem x k 1) as Expanded. rewrite convolved_split in Expanded. unfold most, m. lra. }
  assert (Terms : forall j, In j (tl (below k)) -> let i := less_orders k j in
    let X := IZR (binomials k j) * Sw j * leibniz add SA Sw i in
    0 <= X <= most j * U /\
    stands (2 + K + m * level) (multiply (multiply (whole (binomials k j)) (w' j)) (leibniz (join_of absolute) A' w' i))
           (IZR (binomials k j) * w j * leibniz (join_of absolute) A w i) X
             (slack * (e + 1) * (most j * U) - eta * (most j * U))).
  { intros j [Hj Some]%below_starts i. destruct (under_facts _ _ Hj) as (Hi & _ & _ & Split & _). fold i m in Hi, Split.
    destruct (IH i ltac:(unfold ltof; lia) (under_trans _ _ _ Hi Hk)) as [Size Near], (unit_least i).
    destruct (orders_suffice (list_sum i)) as (_ & _ & ? & _); [lia|].
    assert (Smaller : size_of (list_sum i) <= x ^ list_sum i).
    { apply pow_incr. pose proof (pos_INR (list_sum i)). pose proof (le_INR (list_sum i) (m - 1) ltac:(lia)). unfold x.
      lra. }
    assert (Less : 1 <= loss_of (list_sum i) <= e /\ e <= 2).
    { unfold e, loss_of. destruct (Nat.eqb_spec (list_sum i) 0), (Nat.eqb_spec (m - 1) 0); lia || lra. }
    unfold most. rewrite Rmult_1_l. pose proof least_normal_range as [? _]. apply stands_term; trivial; fold i; try lra.
    - apply (Rmult_le_compat_r (unit i)) in Smaller; lra.
    - apply (stands_weaken Near); trivial; [apply Nat.mul_le_mono_r; lia | lra |].
      apply Rmult_le_compat_r, Rmult_le_compat; [| apply Rmult_le_pos | | apply Rmult_le_compat_l |]; lra. }
  destruct (Above k Hk) as [First Start], (Signs k Hk) as [? _], (unit_least k) as [Unit One].
  apply (Rmult_le_compat_l least) in Unit as Scaled; [fold U in Scaled | lra].
  assert (Share : 0 < / w (none last) /\ U * / w (none last) <= unit k).
  { split; [apply Rinv_0_lt_compat; lra|].
    pose proof (weight_range 0 (w (none last)) least ltac:(lra) ltac:(lra)) as [_ Less].
    rewrite !Rminus_0_r in Less. apply (Rmult_le_compat_l (unit k)) in Less; unfold U; lra. }
  assert (Lower : 0 <= total (tl (below k)) (fun j => IZR (binomials k j) * Sw j * leibniz add SA Sw (less_orders k j))
                    <= ((x + 1) ^ m - x ^ m) * U).
  { rewrite <- Sum, <- total_scale, <- (Rmult_0_r (total (tl (below k)) most)), <- total_scale.
    split; apply total_le; intros j [? _]%Terms; lra. }
  assert (HU : 1 * 1 <= U) by (apply Rmult_le_compat; lra).
  assert (Hlower : 0 <= (x + 1) ^ m - x ^ m) by (apply (Rmult_le_reg_r U); lra). set (lower := _ - x ^ m) in *.
  rewrite (leibniz_real adds), !(leibniz_eq (join_of absolute) _ _ k). unfold leibniz_step. rewrite None, Same. split.
  - split; [apply Rmult_le_pos; lra|]. apply (Rle_trans _ ((1 + lower) * (U * / w (none last)))).
    + rewrite <- Rmult_assoc. apply Rmult_le_compat_r; lra.
    + apply Rmult_le_compat; [| apply Rmult_le_pos | |]; lra.
  - assert (Fold := stands_fold absolute _ _ _ _ _ _ _ _ _ _ (stands_later Start (2 + K + m * level) ltac:(lia))
      (fun j H => proj2 (Terms j H))).
    apply (stands_weaken (stands_divide Fold Divisor)); [| reflexivity | apply Rle_refl |]; clear Fold Terms IH.
    + pose proof (below_length _ _ Hk) as Count. rewrite (proj1 (below_starts k)) in Count. cbn [length] in Count.
      unfold level. lia.
    + rewrite (total_ext _ _ (fun j => most j * ((slack * (e + 1) - eta) * U))), total_scale, Sum by (intros; ring).
      pose proof least_normal_range as [Tiny _]. assert (Eta : eta = u * least_normal) by reflexivity.
      rewrite u_eq in Eta.
      assert (He : 0 <= e) by (unfold e, loss_of; destruct Nat.eqb; lra). clearbody lower e.
      assert (0 <= (e + 1) * lower) by (apply Rmult_le_pos; lra). set (P := 9 / 16 + 0.57 * ((e + 1) * lower)).
      apply (Rle_trans _ (least_normal * P * (U * / w (none last)) + eta)).
      * apply Rplus_le_compat_r. rewrite <- (Rmult_assoc _ U). apply Rmult_le_compat_r; [lra|].
        assert (0 <= lower * (eta * U)) by (apply Rmult_le_pos; [|apply Rmult_le_pos]; lra).
        apply (Rmult_le_compat_l least_normal) in Scaled; unfold P; lra.
      * pose proof (Rmult_le_compat_l (least_normal * P) _ _ ltac:(apply Rmult_le_pos; unfold P; lra) (proj2 Share)).
        assert (Large : least_normal * 1 <= least_normal * unit k) by (apply Rmult_le_compat_l; lra).
        apply (Rmult_le_compat_l (least_normal * unit k)) in Losses; unfold P in *; lra.
Qed.
End Rule.

Lemma divides_mean (k : nat) (w' : double) w most : about (grown64 k) (real w') w w (9 / 16 * least_normal * most) ->
  (k <= 2 ^ 20)%Z ->
  1 <= w -> 0 <= most <= two 40 * w -> divides (k + 2) w' w.
Proof.
  intros About Few Least Most. pose proof least_normal_range as Normal. rewrite u_eq in Normal.
  change (two 40) with 1099511627776 in Most.
  assert (0 <= least_normal * most <= / 9007199254740992 ^ 2 * (1099511627776 * w))
    by (split; [apply Rmult_le_pos | apply Rmult_le_compat]; lra).
  pose proof (about_within _ (k + 1) _ _ _ _ most About ltac:(lia) ltac:(lia) ltac:(lra)) as Error%Rabs_le_inv.
  pose proof (@grown_least binary64 (k + 2)) as Grown. change (roundoff _) with u in Grown. rewrite plus_INR, u_eq in *.
  cbn [INR] in *.
  pose proof (count_le k 1048576 Few) as Many. assert (0 <= INR k * w <= 1048576 * w) by (clear - Many Least; nra).
  assert (Near : (1 - / 1073741824) * w <= real w') by lra. pose proof (Rmult_le_compat_l _ _ _ (proj1 Many) Near).
  apply (Rmult_le_compat_r (real w')) in Grown; [|lra]. apply divides_by; lra.
Qed.

Lemma no_differences join (axis : nat -> Axis (T := R)) listed : (forall v, order (axis v) = O) ->
  forall c, all_differenced join axis listed c = c.
Proof.
  intros Values. induction listed as [|v rest IH]; intros c; [reflexivity|]. cbn [all_differenced]. rewrite IH.
  extensionality index. unfold differenced. rewrite Values. cbn [differences]. f_equal. extensionality z. unfold moved.
  now destruct (Nat.eqb_spec z v) as [->|].
Qed.

Lemma sums_not_negative (axis : nat -> Axis (T := double)) listed (real_axes := fun v => real_axis (axis v)) :
  NoDup listed ->
  (forall v, In v listed -> well_placed (axis v)) -> forall Y : (nat -> Z) -> R,
  (forall j, (forall v, ~ In v listed -> span (axis v) - degree (lowered (axis v)) <= j v <= span (axis v))%Z -> 0 <=
    Y j) ->
  forall j, is_active (fun v => lowered (axis v)) j -> 0 <= all_differenced add real_axes listed Y j.
Proof.
  induction 1 as [|v rest Outside _ IH]; intros Placed Y Start j Hj; [apply Start; intros; apply Hj|].
  apply IH; auto using in_cons. clear j Hj. intros j Lower.
  destruct (placed _ (Placed v (in_eq _ _))) as (Span & _ & _ & _ & Order).
  apply (sums_in_order _ _ Span _ _ _ (fun i => Y (moved j v i)) Order);
    [|specialize (Lower v Outside); cbn in Lower; lia].
  intros i _. split; [|lra]. apply Start. intros z [Other%Nat.eqb_neq ?]%not_in_cons. unfold moved. rewrite Other. auto.
Qed.

Lemma lowered_on_span {join d axis row c} : takes_differences join d axis row c ->
  forall v, In v (seq 0 d) -> on_span (real_axis (lowered (axis v))).
Proof. intros [_ Takes]. exact (takes_on_span d (fun v => lowered (axis v)) (fun _ _ => eq_refl) _ _ Takes). Qed.

Section Weights.
Variables (absolute : bool) (d : nat) (axis : nat -> Axis (T := double)) (row : Orders -> Row).
Let real_axes v := real_axis (axis v).
Let G k := gain d (at_orders axis k).

Definition exact_part (y : (nat -> Z) -> R) (k : Orders) : R :=
  if vanishes_at d axis k then 0
  else exact d (fun v => lowered (at_orders axis k v))
    (all_differenced (join_of absolute) (at_orders real_axes k) (seq 0 d) y).
Definition scale_part (y : (nat -> Z) -> R) (k : Orders) : R :=
  if vanishes_at d axis k then 0 else exact_S d (at_orders axis k) y.

Lemma stands_part c y M (count : nat) k : 1 <= M -> (count <= 1)%nat ->
  (vanishes_at d axis k = false -> takes_differences (join_of absolute) d (at_orders axis k) (row k) c) ->
  (forall j, is_active axis j -> Rabs (y j) <= M /\ stands count (c j) (y j) (Rabs (y j)) (INR count * eta * M)) ->
  0 <= scale_part y k /\ scale_part y k <= M * G k /\
  stands (K_engine d (degrees axis) - 1 + count) (engine_part (join_of absolute) row d axis c k) (exact_part y k)
    (scale_part y k)
         (9 / 16 * least_normal * (M * G k)).
Proof.
  intros HM ? Takes Start. unfold engine_part, cached, exact_part, scale_part. destruct vanishes_at.
  - pose proof (gain_positive (at_orders axis k) (seq 0 d) : 1 <= G k). pose proof least_normal_range.
    assert (0 <= M * G k) by (apply Rmult_le_pos; lra). do 2 (split; [lra|]).
    apply (stands_weaken (stands_whole 0 ltac:(cbn [INR]; lra))); trivial;
      [lia | apply Rle_refl | apply Rmult_le_pos; lra].
  - specialize (Takes eq_refl). destruct (stands_engine d _ absolute _ c y M count Takes) as [Size Near]; trivial.
    split; [|split; trivial].
    + pose proof (mean_le _ _ (fun _ => 0)
        (all_differenced add (at_orders real_axes k) (seq 0 d) (fun j => size (y j))) y 1 0 0
                    (lowered_on_span Takes)) as Less.
      pose proof (mean_range _ _ (fun _ => 0) 0 0 _ (lowered_on_span Takes) ltac:(intros;
        lra) (corner_in_window _)) as [Zero _].
      eapply Rle_trans; [exact Zero|]. eapply Rle_trans; [apply Less; [|apply corner_in_window]|].
      * intros j Hj. rewrite Rmult_0_l, !Rplus_0_r, Rmult_1_l.
        apply (sums_not_negative (at_orders axis k)); trivial; [apply seq_NoDup | |].
        { intros v ?%in_axes. apply (range_placed d _ 1000 v (Z.le_refl _) (proj1 Takes)). trivial. }
        { intros. rewrite size_eq. apply Rabs_pos. }
      * rewrite Rmult_0_l, !Rplus_0_r, Rmult_1_l. apply Rle_refl.
    + apply (stands_later Near). pose proof (derivative_within_engine _ _ _ _ _ Takes) as Count.
      change (K_engine d _) with (K_engine d (degrees axis)) in Count. lia.
Qed.

Lemma gains_multiply j k : under j k -> G j * G (less_orders k j) = G k.
Proof.
  intros (_ & _ & _ & _ & _ & Split)%under_facts. unfold G, gain, product.
  induction (seq 0 d) as [|v rest IH]; cbn [map fold_right]; in_reals; [ring|].
  rewrite <- IH. change (orders (at_orders axis ?i) v) with (nth v i O). rewrite <- (Split v), pow_add.
  change (axis_gain (at_orders axis _ v)) with (axis_gain (axis v)). ring.
Qed.

Lemma weights_within c w k least ratio M (A := fun j => real (w j) * real (c j)) :
  takes_weights (join_of absolute) d axis row c w k least ratio -> 1 <= M -> at_most axis M c ->
  let result := with_weights (join_of absolute) row d axis c w k in finite result ->
  is_within (K_weights d (degrees axis) k) (quotient_S d real_axes (reals_of c) (reals_of w) k)
    (M * gain_with_weights d axis k ratio)
            (leibniz (join_of absolute) (exact_part A) (exact_part (reals_of w)) k) result.
Proof.
  intros (Least & Ratio & Weights & Few & Count & Fw & Takes) HM Most result Finite. setoid_rewrite in_below in Takes.
  destruct (none_facts k) as (Lowest & _ & _ & Zeros).
  assert (Hr : 1 <= ratio) by (specialize (Weights _ (corner_in_window real_axes)); clear - Weights Least; nra).
  assert (Hl : 1 * 1 <= ratio * least) by (apply Rmult_le_compat; lra).
  assert (Hm : 1 * 1 <= M * (ratio * least)) by (apply Rmult_le_compat; lra).
  assert (Above := fun j Hj => stands_part _ A (M * ratio * least) 1 j ltac:(lra) (le_n _)
    (fun H => proj1 (Takes j Hj H))).
  assert (Below := fun j Hj => stands_part _ (reals_of w) (ratio * least) 0 j ltac:(lra) (le_S _ _ (le_n _))
    (fun H => proj2 (Takes j Hj H))).
  assert (Products : forall j, is_active axis j -> Rabs (A j) <= M * ratio * least /\
            stands 1 (multiply (w j) (c j)) (A j) (Rabs (A j)) (INR 1 * eta * (M * ratio * least))).
  { intros j Hj. specialize (Weights j Hj). unfold A. rewrite Rabs_mult. split.
    - rewrite Rabs_pos_eq, Rmult_comm, Rmult_assoc by lra. apply Rmult_le_compat; auto using Rabs_pos; lra.
    - apply (stands_weaken (stands_multiply (stands_self (w j)) (stands_self (c j)))); trivial; [lra|].
      pose proof eta_range. cbn [INR]. apply (Rmult_le_compat_l eta) in Hm; lra. }
  assert (Given : forall j, is_active axis j -> Rabs (reals_of w j) <= ratio * least /\
            stands 0 (w j) (reals_of w j) (Rabs (reals_of w j)) (INR 0 * eta * (ratio * least))).
  { intros j ?%Weights. unfold reals_of. split; [rewrite Rabs_pos_eq; lra|].
    apply (stands_weaken (stands_self (w j))); trivial; cbn [INR]; lra. }
  assert (Present : vanishes_at d axis (none k) = false).
  { apply Bool.not_true_is_false. intros (v & _ & ?%Nat.ltb_lt)%existsb_exists. rewrite Zeros in *. lia. }
  destruct (Takes _ Lowest Present) as [_ Value]. pose proof Value as [(_ & Terms & _) _].
  change (K_engine d _) with (K_engine d (degrees axis)) in Terms.
  assert (Mean : least <= exact_part (reals_of w) (none k) /\ scale_part (reals_of w) (none k) =
    exact_part (reals_of w) (none k)).
  { pose proof (lowered_on_span Value) as Spans. unfold exact_part, scale_part, exact_S, tensor_S.
    assert (Active : forall j, is_active (fun v => lowered (at_orders axis (none k) v)) j -> least <= reals_of w j <=
      ratio * least).
    { intros j Hj. apply Weights. intros v. specialize (Hj v). unfold degrees in *. cbn in Hj. lia. }
    rewrite Present, !no_differences by exact Zeros.
    split; [apply (mean_range _ _ _ _ _ _ Spans Active (corner_in_window _))|].
    apply Rle_antisym; (eapply Rle_trans; [eapply (mean_le _ _ _ _ A 1 0 0 Spans); [|apply corner_in_window] |
                                           rewrite Rmult_0_l, !Rplus_0_r, Rmult_1_l; apply Rle_refl]);
      intros j ?%Active; cbv beta; rewrite size_eq, Rabs_pos_eq; lra. }
  assert (Flat : G (none k) = 1).
  { unfold G, gain, product. induction (seq 0 d) as [|v rest IH]; [reflexivity|]. cbn [map fold_right]. rewrite IH.
    change (orders _ v) with (nth v (none k) O). rewrite Zeros. cbn. ring. }
  set (K := (K_engine d (degrees axis) - 1)%nat) in *. rewrite Nat.add_1_r in Above. rewrite Nat.add_0_r in Below.
  assert (Divisor : divides (K + 2) (engine_part (join_of absolute) row d axis w (none k))
    (exact_part (reals_of w) (none k))).
  { destruct (Below _ Lowest Given) as (_ & _ & Near). rewrite (proj2 Mean), Flat in Near.
    apply (divides_mean _ _ _ _ (Near Fw)); [lia | lra |]. rewrite Rmult_1_r. split; [|apply Rmult_le_compat]; lra. }
  destruct (stands_leibniz absolute k K M least ratio G _ _ _ _ _ _ HM Least Hr Few
    (fun j => gain_positive _ _) gains_multiply
              (fun j H => proj2 (Above j H Products)) (fun j H => proj2 (Below j H Given)) Divisor (proj1 Mean)
                (proj2 Mean)
              (fun j H => conj (proj1 (Above j H Products)) (proj1 (Below j H Given))) k (under_self k)) as [_ Near].
  assert (Fewer : ((list_sum k + 1) * (2 * K + length (below k) + 4) < K_weights d (degrees axis) k)%nat).
  { apply Nat.mul_lt_mono_pos_l; lia. }
  apply (about_within _ _ _ _ _ _ _ (Near Finite) Fewer); [lia|]. unfold gain_with_weights. fold (G k).
  rewrite Rpow_mult_distr. fold (size_of (list_sum k)). destruct (orders_suffice _ Few) as (_ & _ & ? & _).
  pose proof least_normal_range. pose proof (gain_positive (at_orders axis k) (seq 0 d) : 1 <= G k).
  assert (0 <= least_normal * size_of (list_sum k) * (M * ratio ^ S (list_sum k) * G k)).
  { pose proof (pow_le ratio (S (list_sum k))). do 2 (apply Rmult_le_pos; try lra). apply Rmult_le_pos; lra. }
  cbn [pow] in *. unfold loss_of. destruct Nat.eqb; lra.
Qed.
End Weights.

Lemma weights_bound d axis row c w k least ratio M : takes_weights subtract d axis row c w k least ratio -> 1 <= M ->
  at_most axis M c ->
  let real_axes v := real_axis (axis v) in let result := with_weights subtract row d axis c w k in finite result ->
  is_within (K_weights d (degrees axis) k) (quotient_S d real_axes (reals_of c) (reals_of w) k)
    (M * gain_with_weights d axis k ratio)
            (quotient d real_axes (reals_of c) (reals_of w) k) result.
Proof.
  intros Takes HM Most real_axes.
  assert (Part : forall y, (fun k => tensor d (at_orders real_axes k) y) = exact_part false d axis y).
  { intros y. extensionality j. unfold exact_part. destruct vanishes_at eqn:Vanishes; [now apply vanishing|].
    apply derivative_is_value; [apply seq_NoDup|]. intros v Hv. apply Nat.ltb_ge, Bool.not_true_is_false. intros Beyond.
    apply Bool.not_true_iff_false in Vanishes. apply Vanishes, existsb_exists. now exists v. }
  unfold quotient, cached. rewrite !Part. now apply (weights_within false) with (least := least).
Qed.

Lemma weights_scale d axis row c w k least ratio M (sizes := fun j => magnitude (c j)) :
  takes_weights add d axis row sizes w k least ratio -> 1 <= M -> at_most axis M c -> (forall j, 0 <= real (w j)) ->
  let S_k := quotient_S d (fun v => real_axis (axis v)) (reals_of c) (reals_of w) k in
  let result := with_weights add row d axis sizes w k in finite result ->
  is_within (K_weights d (degrees axis) k) S_k (M * gain_with_weights d axis k ratio) S_k result.
Proof.
  intros Takes HM Most Sign S_k result Finite.
  assert (Size : forall j, real (sizes j) = Rabs (real (c j))) by (intros; apply BinarySingleNaN.B2R_Babs).
  apply (weights_within true d axis row sizes w k least ratio M) in Finite; trivial.
  2: { intros j ?%Most. now rewrite Size, Rabs_Rabsolu. }
  assert (Part : forall y z, (forall j, y j = Rabs (z j)) -> exact_part true d axis y =
    scale_part d axis z /\ scale_part d axis y = scale_part d axis z).
  { intros y z Same. unfold scale_part, exact_S, tensor_S.
    replace (fun j => size (y j)) with y by (extensionality j; now rewrite size_eq, Same, Rabs_Rabsolu).
    now replace (fun j => size (z j)) with y by (extensionality j; now rewrite size_eq). }
  destruct (Part (fun j => real (w j) * real (sizes j)) (fun j => real (w j) * real (c j))) as [Above Scale].
  { intros. now rewrite Size, Rabs_mult, (Rabs_pos_eq (real (w j))). }
  destruct (Part (reals_of w) (reals_of w)) as [Below _]; [intros; symmetry; apply Rabs_pos_eq, Sign|].
  change (quotient_S _ _ _ _ _) with (leibniz add (scale_part d axis (fun j => real (w j) * real (sizes j)))
    (scale_part d axis (reals_of w)) k) in Finite.
  now rewrite Above, Below, Scale in Finite.
Qed.
