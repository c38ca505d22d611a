(* The engine's bound: each kernel on exact coefficients, and then on those that differences or weights have rounded. *)
From Splinecert Require Export Windows HornerBound.

Notation grown64 := (grown binary64).

Lemma grown_nearly (k : nat) : (k <= 2 ^ 23)%Z -> 1 <= grown64 k <= 1 + (INR k + / 4) * u /\ grown64 k <= 1.001.
Proof.
  intros Few. pose proof (count_le k 8388608 Few) as Count. pose proof (@grown_order binary64 _ _ (le_n k)).
  pose proof (@grown_most binary64 k (/ 4)) as Most. change (roundoff _) with u in Most. rewrite u_eq in *.
  specialize (Most ltac:(lra) ltac:(clear - Count; nra)). lra.
Qed.

Lemma about_within k K r x X E G : about (grown64 k) (real r) x X E -> (k < K)%nat -> (k <= 2 ^ 23)%Z ->
  E <= 6 / 7 * least_normal * G -> is_within K X G x r.
Proof.
  intros About Less%le_INR [Grown ?]%grown_nearly ?. apply (Rle_trans _ _ _ (about_error About)).
  destruct About as (? & ? & _). rewrite S_INR in Less. rewrite u_eq in *.
  assert ((grown64 k - 1) * X <= INR K * / 9007199254740992 * X) by (apply Rmult_le_compat_r; lra).
  assert (grown64 k * E <= 1.001 * E) by (apply Rmult_le_compat_r; lra). lra.
Qed.

Lemma over_affine listed f p q : over listed (fun v => p * f v + q)%nat = (p * over listed f + q * length listed)%nat.
Proof. induction listed; rewrite ?over_cons, ?IHlisted; cbn [length]; [cbn|]; lia. Qed.

Lemma over_constant listed f k : (forall v, In v listed -> f v = k) -> over listed f = (k * length listed)%nat.
Proof. induction listed; intros H; rewrite ?over_cons, ?H, ?IHlisted; auto with datatypes; cbn [length]; lia. Qed.

Lemma cubic_terms listed n : (forall v, In v listed -> n v = 3%nat) -> (3 * length listed < terms listed n)%nat.
Proof.
  induction listed; intros H; [cbn; lia|]. rewrite terms_cons, H by apply in_eq.
  specialize (IHlisted ltac:(auto with datatypes)). cbn [length]. lia.
Qed.

Lemma in_axes d v : In v (seq 0 d) <-> (v < d)%nat.
Proof. rewrite in_seq. lia. Qed.

Definition arrangement (single : bool) (d : nat) : list nat :=
  if single then Nat.pred d :: seq 0 (Nat.pred d) else seq 0 d.

Lemma arrangement_permutes single d : (1 <= d)%nat -> Permutation (arrangement single d) (seq 0 d).
Proof. destruct single, d; trivial; [lia|]. intros. rewrite seq_S. apply Permutation_cons_append. Qed.

Lemma slabs_cover d : concat (in_slabs d) = seq 0 d /\ ~ In nil (in_slabs d).
Proof.
  destruct d as [|[|k]]; [cbn; intuition discriminate .. |].
  split; [now rewrite (seq_S (S k)) | cbn; intuition discriminate].
Qed.

Section Axes.
Variables (d : nat) (axis : nat -> Axis (T := double)).
Let real_axes v := real_axis (axis v).

Lemma range_placed e v : (e <= 1000)%Z -> axes_in_range d axis e -> (v < d)%nat ->
  well_placed (axis v) /\ (degree (axis v) <= 25)%nat.
Proof.
  intros ?%(bpow_le radix2) (_ & _ & Each) Axis%Each. destruct (axis v) as [t n l r x].
  destruct Axis as (Order & Knots & Wide & ? & ? & ?). split; [|apply H2].
  split; [apply (range_span e t l Order Wide)|].
  split; [apply Knots|]. split; [|tauto]. unfold width. cbn [knots span degree].
  destruct (Knots (l + n + 1)%Z) as [_ ?%Rabs_le_inv], (Knots (l - n)%Z) as [_ ?%Rabs_le_inv].
  ratio 1000%Z 1%positive 1022%Z. pose proof (two_le 0 1022 eq_refl : 1 <= _).
  apply (Rle_trans _ (two 1022 * two (-1022))); [|rewrite <- bpow_plus; apply Rle_refl].
  apply Rmult_le_compat_r; [apply bpow_ge_0 | apply Rmax_lub; lra].
Qed.

Lemma takes_placed row c v : takes d axis row c -> (v < d)%nat -> well_placed (axis v) /\ (degree (axis v) <= 25)%nat.
Proof. intros [Range _]. apply range_placed with (2 := Range). now destruct row. Qed.

Lemma row_within_engine row c : takes d axis row c -> (K_row row d (degrees axis) + 2 <= K_engine d (degrees axis))%nat.
Proof.
  intros ((Some & _) & _ & _ & Row). unfold K_engine. pose proof (terms_positive (seq 0 d) (degrees axis)).
  assert (Cubic : (forall v, v < d -> degrees axis v = 3)%nat ->
            (over (seq 0 d) (degrees axis) = 3 * d /\ 3 * d < terms (seq 0 d) (degrees axis))%nat).
  { intros. rewrite <- (seq_length d 0) at 2 3.
    split; [apply over_constant | apply cubic_terms]; intros v ?%in_axes; auto. }
  destruct row; cbn [K_row]; rewrite !over_affine, seq_length.
  - rewrite Row. cbn. lia.
  - rewrite (proj1 Row). cbn. lia.
  - destruct Cubic; [apply Row | lia].
  - destruct Cubic; [apply Row | lia].
  - lia.
Qed.

Hypothesis Values : forall v, (v < d)%nat -> orders axis v = O.

Lemma placed_on_span v : well_placed (axis v) -> (v < d)%nat -> on_span (real_axes v).
Proof. intros (? & _ & _ & ? & _)%placed ?%Values. now split. Qed.

Definition is_close (K : nat) (M : R) (c : Coefficients) (result : double) : Prop :=
  Rabs (real result - exact d axis (reals_of c)) <=
  INR K * u * exact d axis (fun j => Rabs (reals_of c j)) + least_normal / 2 * M.

Lemma any_order_close weight count c M k K listed result :
  sums_out axis weight c k listed (fun v => span (axis v)) result -> Permutation listed (seq 0 d) ->
  (forall v, (v < d)%nat -> has_weights axis weight count v) -> (K_engine d (degrees axis) <= 2 ^ 20)%Z ->
  (over (seq 0 d) count + k < K)%nat -> (K <= 2 ^ 21)%Z -> 1 <= M -> at_most axis M c -> finite result ->
    is_close K M c result.
Proof.
  intros Sums Same Weights Terms Count Few Least Most Finite. unfold K_engine in Terms.
  destruct (counts_permuted _ _ count Same) as [Over _], (counts_permuted _ _ (degrees axis) Same) as [_ Product].
  apply (stands_sums_out _ _ _ count M) in Sums; trivial; try lia; [| | apply (corner_in_window real_axes)].
  2: { intros v ?%(Permutation_in _ Same)%in_axes. auto. }
  specialize (Sums Finite). rewrite !(any_order _ _ _ _ Same), Over in Sums. set (all := (_ + k)%nat) in *.
  pose proof least_normal_range as [Tiny _]. assert (Floor : 0 <= least_normal * M) by (apply Rmult_le_pos; lra).
  apply (about_within _ K _ _ _ _ (M / 2)) in Sums; trivial; try lia.
  - apply (Rle_trans _ _ _ Sums), Rplus_le_compat_l. lra.
  - pose proof (count_le all 2097152 ltac:(lia)) as [_ Many]. apply (Rmult_le_compat_r _ _ _ Floor) in Many.
    change eta with (u * least_normal). rewrite u_eq. lra.
Qed.

Lemma on_each_eq weights v : on_each weights axis v = weights (axis v).
Proof. reflexivity. Qed.

Lemma recurrence_has_weights v : well_placed (axis v) /\ (degree (axis v) <= 25)%nat -> (v < d)%nat ->
  has_weights axis (on_each recurrence_weights axis) (fun v => 6 * degrees axis v + 0)%nat v.
Proof.
  intros [] ?. split; [now apply placed_on_span|]. intros. rewrite on_each_eq, Nat.add_0_r. now apply recurrence_weighs.
Qed.

Lemma curve_close e K (by_way : Input -> double) c M (corner := fun v => span (axis v))
  (input := fun M => Build_Input (knots (axis O)) (degrees axis O) (span (axis O)) (fun i => c (moved corner 0 i))
    (point (axis O)) M) :
  d = 1%nat -> axes_in_range d axis e -> (forall j, is_active axis j -> finite (c j)) -> at_most axis (two e) c ->
  1 <= M -> at_most axis M c -> let M' := Rmin M (two e) in
  (within_range e (input M') -> accurate (Z.of_nat K) floor_proved (input M') (by_way (input M'))) ->
    is_close K M c (by_way (input M')).
Proof.
  intros One (_ & _ & Axis) Finite Moderate Least Most M' [_ Error].
  - specialize (Axis O ltac:(lia)).
    assert (Active := fun i => moved_in_window real_axes corner 0 i (corner_in_window _)).
    unfold input, degrees. cbn [real_axes real_axis span degree] in Active. destruct (axis O) as [t n l r x] eqn:Is.
    cbn [within_range knots degree span point] in *. repeat (split; [tauto|]). split; [|split; [apply Rmin_r | tauto]].
    intros i ?%Active. split; [|apply Rmin_glb]; auto.
  - unfold is_close, exact, tensor. rewrite One. cbn [seq sum_out]. change (order _) with (orders axis O).
    rewrite Values by lia.
    apply (Rle_trans _ _ _ Error). rewrite floor_proved_eq, INR_IZR_INZ. apply Rplus_le_compat_l, Rmult_le_compat_l.
    + pose proof least_normal_range. lra.
    + apply Rmax_lub; [trivial | apply Rmin_l].
Qed.

Lemma kernel_close row c M : takes d axis row c -> 1 <= M -> at_most axis M c -> finite (kernel row d axis c) ->
  is_close (K_row row d (degrees axis) + 1) M c (kernel row d axis c).
Proof.
  intros Takes Least Most. pose proof (row_within_engine row c Takes) as Few.
  pose proof (fun v => takes_placed row c v Takes) as Placed.
  destruct Takes as (Range & Finite & Moderate & Row). pose proof Range as (Some & Terms & _).
  pose proof (proj2 (Placed O Some)) as Degree.
  assert (Pairs : forall single weight, (forall v, v < d -> degrees axis v = 3)%nat ->
    sums_out axis weight c (3 * d) (arrangement single d) (fun v => span (axis v))
             (by_groups axis weight c in_pairs (arranged single singly d) (fun v => span (axis v)))).
  { intros single weight Cubic. pose proof (arrangement_permutes single d Some) as Same.
    rewrite <- (seq_length d 0), <- (Permutation_length Same) at 1.
    replace (arranged _ _ _) with (map (fun v => v :: nil) (arrangement single d)) by now destruct single.
    apply in_pairs_sums_out. intros v ?%(Permutation_in _ Same)%in_axes. auto. }
  replace (kernel row d axis c) with
    (let corner v := span (axis v) in
     let input := Build_Input (knots (axis O)) (degrees axis O) (span (axis O)) (fun i => c (moved corner 0 i))
       (point (axis O)) in
     match row with
     | triangles => by_triangle (input (Rmin M (two 1000)))
     | horner_pieces => by_horner (input (Rmin M (two 900)))
     | spaced single => by_groups axis (on_each spaced_weights axis) c in_pairs (arranged single singly d) corner
     | cubic single => by_groups axis (on_each recurrence_weights axis) c in_pairs (arranged single singly d) corner
     | windows single => by_groups axis (on_each recurrence_weights axis) c in_turn (arranged single in_slabs d) corner
     end) by (unfold kernel, degrees; cbv zeta; now destruct (axis O)).
  destruct row as [| |single|single|single]; cbv zeta; cbn [K_row] in *.
  - intros _. apply curve_close; trivial. intros Input.
    replace (Z.of_nat _) with (K_triangle (degrees axis O)) by (unfold K_triangle; lia).
    apply (triangle_accurate _ Input). unfold degrees. cbn [n_]. lia.
  - intros _. apply curve_close; trivial; [apply Row|]. intros Input.
    destruct (horner_accurate _ Input (conj (proj2 Row) Degree)) as [? Error]. split; trivial.
    apply (Rle_trans _ _ _ Error), Rplus_le_compat_r, Rmult_le_compat_r; [apply (range_sizes _ _ Input)|].
    apply Rmult_le_compat_r; [apply bpow_ge_0 | apply IZR_le]. unfold K_horner. cbn [n_]. lia.
  - apply (any_order_close _ (fun _ => 14%nat) _ _ _ _ _ _ (Pairs single _ (fun v H => proj1 (Row v H))));
      auto using arrangement_permutes.
    + intros v Hv. destruct (Placed v Hv), (Row v Hv). split; [now apply placed_on_span|].
      intros. rewrite on_each_eq. now apply spaced_weighs.
    + rewrite (over_constant _ _ 14), seq_length by trivial. lia.
    + lia.
  - eapply (any_order_close _ _ _ _ _ _ _ _ (Pairs single _ Row));
      eauto using arrangement_permutes, recurrence_has_weights; [|lia].
    rewrite (over_constant _ _ 18), seq_length; [lia|]. intros v ->%in_axes%Row. reflexivity.
  - assert (concat (arranged single in_slabs d) =
      arrangement single d /\ ~ In nil (arranged single in_slabs d)) as [Cover Filled].
    { destruct single; [|apply slabs_cover]. destruct (slabs_cover (Nat.pred d)) as [Cover ?]. cbn [arranged concat].
      rewrite Cover. split; [reflexivity | now intros [|]]. }
    destruct (in_turn_sums_out axis (on_each recurrence_weights axis) c _ Filled) as (k & Count & Sums).
    rewrite Cover in *.
    pose proof (arrangement_permutes single d Some) as Same.
    rewrite (Permutation_length Same), (proj2 (counts_permuted _ _ _ Same)) in Count.
    eapply (any_order_close _ _ _ _ _ _ _ _ (Sums _)); eauto using recurrence_has_weights; [|lia]. rewrite !over_affine.
    lia.
Qed.

Lemma any_order_bound c M (k : nat) listed result :
  axes_in_range d axis 1000 -> 1 <= M -> at_most axis M c -> (k <= 2 ^ 20)%Z -> Permutation listed (seq 0 d) ->
  sums_out axis (on_each recurrence_weights axis) c k listed (fun v => span (axis v)) result -> finite result ->
  is_within (6 * over (seq 0 d) (degrees axis) + k + 1) (exact d axis (fun j => Rabs (real (c j)))) M
    (exact d axis (reals_of c)) result.
Proof.
  intros Range Least Most Few Same Sums Finite. pose proof Range as (_ & Terms & _). eapply Rle_trans.
  - eapply (any_order_close _ _ _ M _ (6 * over (seq 0 d) (degrees axis) + k + 1) _ _ Sums); trivial.
    + intros. now apply recurrence_has_weights; [apply (range_placed 1000)|].
    + rewrite over_affine. lia.
    + unfold K_engine in Terms. rewrite over_affine in Terms. lia.
  - apply Rplus_le_compat_l, Rmult_le_compat_r; pose proof least_normal_range; lra.
Qed.

Lemma takes_on_span row c : takes d axis row c -> forall v, In v (seq 0 d) -> on_span (real_axes v).
Proof. intros Takes v ?%in_axes. now apply placed_on_span; [apply (takes_placed row c)|]. Qed.

(* A value is a mean, so the errors of the coefficients pass to it as they are. *)
Lemma stands_kernel row c y Y M (k : nat) : takes d axis row c -> 1 <= M -> (k <= 2 ^ 21)%Z ->
  (forall j, is_active axis j -> Y j <= M /\ stands k (c j) (y j) (Y j) (INR k * eta * M)) ->
  stands (K_row row d (degrees axis) + 1 + k) (kernel row d axis c) (exact d axis y) (exact d axis Y)
    (9 / 16 * least_normal * M).
Proof.
  intros Takes Least Few Start Finite. set (K := (K_row _ _ _ + 1)%nat).
  pose proof (grown_nearly k ltac:(lia)) as [[Hg _] _].
  pose proof least_normal_range as Tiny. rewrite u_eq in Tiny. set (g := grown64 k) in *.
  set (E := INR k * eta * M) in *.
  assert (Floor : 0 <= least_normal * M <= M / 64) by (clear - Tiny Least; nra).
  assert (HE : 0 <= E <= least_normal * M / 64).
  { pose proof (count_le k 2097152 Few) as Count. unfold E. change eta with (u * least_normal). rewrite u_eq.
    clear - Count Floor. nra. }
  assert (Each : forall j, in_window real_axes j -> about g (reals_of c j) (y j) (Y j) E /\ Y j <= M).
  { intros j Hj. destruct (Start j Hj) as [? Near]. split; trivial. now apply Near, Takes. }
  assert (Close : is_close K (g * (M + E)) c (kernel row d axis c)).
  { apply kernel_close; trivial; [clear - Hg HE Least; nra|]. intros j [?%about_size%Rabs_le ?]%Each.
    apply (Rle_trans _ (g * (Y j + E))); [trivial | apply Rmult_le_compat_l; lra]. }
  assert (Mean : forall f h p q e, (forall j, about g (reals_of c j) (y j) (Y j) E -> f j <= p * Y j + q * h j + e) ->
            exact d axis f <= p * exact d axis Y + q * exact d axis h + e).
  { intros * H. apply mean_le; [apply (takes_on_span row c Takes) | | apply corner_in_window]. intros j [? _]%Each.
    auto. }
  assert (Sign : 0 <= exact d axis Y /\ 0 <= exact d axis (fun j => Rabs (reals_of c j))).
  { pose proof (mean_range real_axes (seq 0 d) (fun _ => 0) 0 0 _ (takes_on_span row c Takes) ltac:(intros;
      lra) (corner_in_window _)) as [Zero _].
    change (0 <= exact d axis (fun _ => 0)) in Zero.
    pose proof (Mean (fun _ => 0) y 1 0 0 ltac:(unfold about; intros; lra)).
    pose proof (Mean (fun _ => 0) (fun j => Rabs (reals_of c j)) 0 1 0 ltac:(intros j _;
      pose proof (Rabs_pos (reals_of c j)); lra)). lra. }
  pose proof (Mean y y 1 0 0 ltac:(unfold about; intros; lra)).
  pose proof (Mean y y 1 2 0 ltac:(unfold about; intros; lra)).
  pose proof (Mean (reals_of c) y (g - 1) 1 (g * E) ltac:(unfold about; intros; lra)).
  pose proof (Mean y (reals_of c) (g - 1) 1 (g * E) ltac:(unfold about; intros; lra)).
  pose proof (Mean (fun j => Rabs (reals_of c j)) y g 0 (g * E) ltac:(intros j ?%about_size%Rabs_le; lra)) as Size.
  apply Rabs_le_inv in Close. pose proof (@grown_least binary64 K) as Grown. change (roundoff _) with u in Grown.
  assert (HK : 0 <= INR K * u) by (apply Rmult_le_pos; [apply pos_INR | apply bpow_ge_0]).
  apply (Rmult_le_compat_l _ _ _ HK) in Size. rewrite grown_add. fold g. clear Mean Each Start.
  assert (0 <= least_normal * E <= least_normal * (M / 64))
    by (split; [apply Rmult_le_pos | apply Rmult_le_compat_l]; lra).
  assert (Total : (1 + INR K * u) * (exact d axis Y + E) + least_normal / 2 * (M + E) <=
                  grown64 K * (exact d axis Y + 9 / 16 * least_normal * M)).
  { apply Rle_trans with (2 := Rmult_le_compat_r (exact d axis Y + 9 / 16 * least_normal * M) _ _ ltac:(lra) Grown).
    pose proof (Rmult_le_compat_l _ E (9 / 16 * least_normal * M) HK). lra. }
  apply (Rmult_le_compat_l g) in Total; [|lra]. unfold about. lra.
Qed.
End Axes.

Definition join_of {T} {arithmetic : Arithmetic T} (absolute : bool) : T -> T ->
  T := if absolute then add else subtract.

Lemma stands_differenced absolute a : well_placed a -> (degree a <= 25)%nat ->
  forall (r n k : nat) M (c : Z -> double) y Y, (r <= n <= degree a)%nat -> 1 <= M ->
  (forall i, (span a - n <= i <= span a)%Z -> Y i <= M /\ stands k (c i) (y i) (Y i) (INR k * eta * M)) ->
  forall i, (span a - n + r <= i <= span a)%Z ->
  let size := differences add r (reals_of (knots a)) n Y i in let most := M * axis_gain a ^ r in
  size <= most /\
  stands (k + 4 * r) (differences (join_of absolute) r (knots a) n c i)
    (differences (join_of absolute) r (reals_of (knots a)) n y i)
         size (INR (k + 4 * r) * eta * most).
Proof.
  intros Placed Degree. assert (Gain : 1 <= axis_gain a) by apply Rmax_l. destruct (placed a Placed) as (Span & _).
  assert (exists sign, signed sign (join_of absolute)) as [sign Join]
    by (destruct absolute; eauto using adds, subtracts).
  induction r; intros n k M c y Y Hn HM Start i Hi; cbv zeta.
  { rewrite Nat.add_0_r, Rmult_1_r. apply Start. lia. }
  destruct n; [lia|]. rewrite (differences_next adds), (differences_next Join). cbn [pow]. rewrite <- Rmult_assoc.
  replace (k + 4 * S r)%nat with (3 + S k + 4 * r)%nat by lia.
  assert (Both : 1 * 1 <= M * axis_gain a) by (apply Rmult_le_compat; lra).
  apply IHr; try lia; [lra|]. intros j Hj. destruct (Start j) as [? Own], (Start (j - 1)%Z) as [? Below]; try lia.
  pose proof (rate_positive _ _ n j Span Hj) as Positive. set (q := rate _ _ _) in *.
  assert (Steep : 2 * q <= axis_gain a).
  { destruct (span_gap _ _ j (j + S n) Span); [lia|]. apply Rle_trans with (2 := Rmax_r _ _). unfold q, rate, Rdiv.
    rewrite <- INR_IZR_INZ, Rmult_assoc. unfold reals_of in *. apply Rmult_le_compat_l; [lra|].
    apply Rmult_le_compat; [apply pos_INR | apply Rlt_le, Rinv_0_lt_compat; lra | apply le_INR; lia | apply Rinv_le;
      lra]. }
  pose proof (Rmult_le_compat_l M _ _ ltac:(lra) Steep) as Scaled.
  split; [pose proof (Rmult_le_compat_l q (Y j + 1 * Y[j - 1]) (2 * M)); lra|].
  assert (Joined : stands (S k) (join_of absolute (c j) c[j - 1]) (y j + sign * y[j - 1]) (Y j + Y[j - 1])
    (INR k * eta * M + INR k * eta * M)).
  { rewrite <- Join. destruct absolute; [now apply stands_add | now apply stands_subtract]. }
  apply (fun H => stands_slope a Placed n j H) in Joined; [| lia | | trivial].
  2: { pose proof (count_le (degree a) 25 ltac:(lia)). change (roundoff _) with u. rewrite u_eq. lra. }
  fold q in Joined. apply (stands_weaken Joined); trivial; [lra|]. rewrite plus_INR, (S_INR k). cbn [INR].
  pose proof eta_range as [Tiny _]. apply (Rmult_le_compat_l (INR k)) in Scaled; [|apply pos_INR].
  pose proof (Rmult_le_compat_r (axis_gain a) _ _ ltac:(lra) HM).
  pose proof (Rmult_le_compat_l eta (2 * INR k * M * q + q + 1) ((INR k + 4) * (M * axis_gain a))). lra.
Qed.

Section Derivatives.
Variables (d : nat) (axis : nat -> Axis (T := double)).
Let real_axes v := real_axis (axis v).
Let lower v := lowered (axis v).

Lemma gain_positive listed : 1 <= product (map (fun v => axis_gain (axis v) ^ orders axis v) listed).
Proof.
  unfold product. induction listed as [|v rest IH]; cbn [map fold_right]; in_reals; [lra|].
  pose proof (pow_R1_Rle (axis_gain (axis v)) (orders axis v) (Rmax_l _ _)). nra.
Qed.

Lemma stands_all_differenced absolute listed : NoDup listed ->
  (forall v, In v listed -> well_placed (axis v) /\ (degree (axis v) <= 25)%nat) -> forall (k : nat) M c y Y, 1 <= M ->
  (forall j, is_active axis j -> (forall v, ~ In v listed -> span (axis v) - degrees lower v <= j v)%Z ->
             Y j <= M /\ stands k (c j) (y j) (Y j) (INR k * eta * M)) ->
  forall j, is_active lower j ->
  let size := all_differenced add real_axes listed Y j in let count := (k + 4 * over listed (orders axis))%nat in
  let most := M * product (map (fun v => axis_gain (axis v) ^ orders axis v) listed) in
  size <= most /\ stands count (all_differenced (join_of absolute) axis listed c j)
                         (all_differenced (join_of absolute) real_axes listed y j) size (INR count * eta * most).
Proof.
  induction 1 as [|v rest Apart _ IH]; intros Placed k M c y Y HM Start j Hj; cbv zeta.
  { change (product _) with 1. rewrite Nat.add_0_r, Rmult_1_r.
    apply Start; intros v; specialize (Hj v); unfold degrees in *; cbn in *; lia. }
  rewrite over_cons, Nat.mul_add_distr_l, Nat.add_assoc. cbn [map product fold_right]. in_reals. rewrite <- Rmult_assoc.
  apply IH; auto using in_cons; [pose proof (pow_R1_Rle (axis_gain (axis v)) (orders axis v) (Rmax_l _ _)); nra|].
  clear j Hj IH. intros j Hj Lower. destruct (Placed v (in_eq _ _)) as [Here ?].
  pose proof (placed _ Here) as (_ & _ & _ & _ & Order).
  apply (stands_differenced absolute (axis v) Here ltac:(trivial) (orders axis v) (degree (axis v))); trivial;
    [unfold orders; lia | |].
  - intros i Hi. apply Start; [now apply (moved_in_window real_axes)|]. intros w [Other ?]%not_in_cons. unfold moved.
    apply Nat.eqb_neq in Other as ->. auto.
  - specialize (Lower v Apart). specialize (Hj v). unfold degrees, orders in *. cbn in Lower. lia.
Qed.

Lemma lowering_saves listed : (forall v, In v listed -> orders axis v <= degrees axis v)%nat ->
  (over listed (degrees lower) + over listed (orders axis) = over listed (degrees axis) /\
   terms listed (degrees lower) <= terms listed (degrees axis))%nat.
Proof.
  induction listed as [|v rest IH]; intros Orders; [now cbn|]. rewrite !over_cons, !terms_cons.
  destruct IH; [auto using in_cons|]. specialize (Orders v (in_eq _ _)).
  change (degrees lower v) with (degrees axis v - orders axis v)%nat. split; [|apply Nat.mul_le_mono]; lia.
Qed.

Lemma range_orders : axes_in_range d axis 1000 -> forall v, In v (seq 0 d) -> (orders axis v <= degrees axis v)%nat.
Proof. intros Range v ?%in_axes. now apply placed, (range_placed d axis 1000). Qed.

Let K_derivative row := K_derivative row d (degrees axis) (orders axis).

Lemma derivative_within_engine join row c : takes_differences join d axis row c ->
  (K_derivative row <= K_engine d (degrees axis))%nat.
Proof.
  intros [Range Count%row_within_engine]. destruct (lowering_saves _ (range_orders Range)). fold lower in Count.
  unfold K_derivative, Accuracy.K_derivative, K_engine in *.
  change (fun v => degrees axis v - orders axis v)%nat with (degrees lower).
  rewrite over_affine in *. lia.
Qed.

Lemma stands_engine absolute row c y M (k : nat) : takes_differences (join_of absolute) d axis row c -> 1 <= M ->
  (k <= 1)%nat ->
  (forall j, is_active axis j -> Rabs (y j) <= M /\ stands k (c j) (y j) (Rabs (y j)) (INR k * eta * M)) ->
  exact_S d axis y <= M * gain d axis /\
  stands (K_derivative row - 1 + k) (engine (join_of absolute) row d axis c)
         (exact d lower (all_differenced (join_of absolute) real_axes (seq 0 d) y)) (exact_S d axis y)
         (9 / 16 * least_normal * (M * gain d axis)).
Proof.
  intros Takes HM Hk Start. pose proof (derivative_within_engine _ _ _ Takes) as Count.
  destruct Takes as [Range Takes]. pose proof Range as (_ & Terms & _). unfold K_derivative, Accuracy.K_derivative in *.
  change (fun v => degrees axis v - orders axis v)%nat with (degrees lower) in *.
  assert (Magnified : 1 * 1 <= M * gain d axis) by (apply Rmult_le_compat; try lra; apply gain_positive).
  assert (Each := stands_all_differenced absolute _ (seq_NoDup d 0)
                    (fun v H => range_placed d axis 1000 v (Z.le_refl _) Range (proj1 (in_axes d v) H)) k M c y
                      (fun j => size (y j)) HM
                    ltac:(intros j ? _; cbv beta; rewrite size_eq; auto)). split.
  - eapply Rle_trans; [apply (mean_le _ _ _ y y 0 0 (M * gain d axis)
      (takes_on_span d lower (fun _ _ => eq_refl) _ _ Takes))|].
    + intros j [Size _]%Each. rewrite !Rmult_0_l, !Rplus_0_l. exact Size.
    + apply corner_in_window.
    + lra.
  - eapply stands_later; [apply (stands_kernel d lower (fun _ _ => eq_refl) row) with (1 := Takes) (4 := Each)|];
      [fold (gain d axis); lra | lia ..].
Qed.

Lemma engine_within absolute row c M K : takes_differences (join_of absolute) d axis row c -> 1 <= M ->
  at_most axis M c ->
  (K_derivative row <= K)%nat -> let result := engine (join_of absolute) row d axis c in finite result ->
  is_within K (exact_S d axis (reals_of c)) (M * gain d axis)
            (exact d lower (all_differenced (join_of absolute) real_axes (seq 0 d) (reals_of c))) result.
Proof.
  intros Takes HM Most HK result Finite. pose proof (derivative_within_engine _ _ _ Takes).
  pose proof Takes as [(_ & Terms & _) _].
  destruct (stands_engine absolute row c (reals_of c) M 0) as [_ Near]; auto.
  { intros j ?%Most. split; trivial.
    apply (stands_weaken (stands_self (c j))); trivial; unfold reals_of; cbn [INR]; lra. }
  apply (about_within _ _ _ _ _ _ _ (Near Finite)); [unfold K_derivative, Accuracy.K_derivative in *; lia | lia |].
  pose proof least_normal_range. pose proof (gain_positive (seq 0 d) : 1 <= gain d axis).
  apply Rmult_le_compat_r; [apply Rmult_le_pos|]; lra.
Qed.

Lemma derivative_bound row c M K : takes_differences subtract d axis row c -> 1 <= M -> at_most axis M c ->
  (K_derivative row <= K)%nat -> finite (engine subtract row d axis c) ->
  is_within K (exact_S d axis (reals_of c)) (M * gain d axis) (exact d axis (reals_of c))
    (engine subtract row d axis c).
Proof.
  intros Takes. unfold exact, tensor.
  rewrite derivative_is_value; [now apply (engine_within false) | apply seq_NoDup |].
  apply range_orders, Takes.
Qed.

Lemma scale_bound row c M (sizes := fun j => magnitude (c j)) : takes_differences add d axis row sizes -> 1 <= M ->
  at_most axis M c ->
  finite (engine add row d axis sizes) ->
  is_within (K_engine d (degrees axis)) (exact_S d axis (reals_of c)) (M * gain d axis) (exact_S d axis (reals_of c))
    (engine add row d axis sizes).
Proof.
  intros Takes HM Most Finite.
  assert (Size : forall j, reals_of sizes j = Rabs (reals_of c j)) by (intros; apply BinarySingleNaN.B2R_Babs).
  apply (engine_within true row sizes M (K_engine d (degrees axis))) in Finite; eauto using derivative_within_engine.
  - unfold exact_S, tensor_S in *. replace (fun j => size (reals_of sizes j)) with (reals_of sizes) in Finite.
    + now replace (fun j => size (reals_of c j)) with (reals_of sizes) by (extensionality j; now rewrite size_eq).
    + extensionality j. now rewrite size_eq, Size, Rabs_Rabsolu.
  - intros j ?%Most. change (real (sizes j)) with (reals_of sizes j). now rewrite Size, Rabs_Rabsolu.
Qed.
End Derivatives.

Lemma printed_covers (K : nat) S G x value scale absolute : (K <= 2 ^ 22)%Z -> 1 <= G ->
  is_within K S G x value -> is_within K S G S scale -> 15 / 16 * least_normal * G <= real absolute ->
  finite (printed_bound K scale absolute) -> Rabs (real value - x) <= real (printed_bound K scale absolute).
Proof.
  intros Few HG Value Scale%Rabs_le_inv Floor. apply Rabs_le_inv in Value. unfold printed_bound.
  intros [[[_ Product]%multiply_value _] ->]%add_value. pose proof (count_le K 4194304 Few) as Count.
  assert (Relative : real (make binary64 (K * 1025) (-63)) = INR K * u * (1025 / 1024)).
  { assert (Same : IZR (K * 1025) * two (-63) = INR K * u * (1025 / 1024)).
    { rewrite mult_IZR, <- INR_IZR_INZ, u_eq. change (two (-63)) with (/ 9223372036854775808). lra. }
    rewrite <- Same. apply (@make_exact binary64); [cbn [bits binary64]; lia | easy |]. rewrite Same, u_eq.
    pose proof (two_le 0 1023 eq_refl : 1 <= two (range binary64 - 1)). lra. }
  rewrite Relative in Product. pose proof least_normal_range as [Tiny _].
  apply (Rmult_le_compat_l least_normal) in HG; [|lra].
  assert (Small : within 4194304 (INR K)) by lra. assert (Itself : within (INR K) (INR K)) by lra.
  pose proof (within_product Itself Scale) as Passed. assert (KS : 0 <= INR K * u * S + least_normal * G) by lra.
  pose proof (Rmult_le_compat_r _ _ _ KS (proj2 Count)).
  pose proof (Rmult_le_compat_r (least_normal * G) _ _ ltac:(lra) (proj2 Count)).
  pose proof (Rmult_le_pos _ (least_normal * G) (proj1 Count) ltac:(lra)).
  set (X := 2 * (INR K * u * S) + 3 * (least_normal * G)).
  pose proof (@any_error binary64 X (real scale * (INR K * u * (1025 / 1024)))) as First. rewrite <- Product in First.
  pose proof (@any_error binary64 (2 * X + real absolute)
    (real (multiply scale (make binary64 (K * 1025) (-63))) + real absolute)) as Second.
  change eta with (u * least_normal) in *. change (roundoff _) with u in *. unfold X in *. rewrite u_eq in *.
  specialize (First ltac:(lra)). specialize (Second ltac:(lra)). apply Rabs_le. lra.
Qed.
