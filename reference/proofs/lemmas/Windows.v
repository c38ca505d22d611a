(* Tensor products in doubles, in any order of summation. A weight that was rounded k times has lost at most 16 k
   underflows, which keeps every count of underflows a multiple of the count of roundings. *)
From Splinecert Require Export Tensors Basis Rounding.

Notation eta := (underflow binary64).

Lemma eta_range : 0 < eta <= / 2 ^ 100.
Proof.
  split; [apply underflow_range|]. pose proof least_normal_range. change eta with (u * least_normal). rewrite u_eq in *.
  lra.
Qed.

Lemma count_le (k : nat) most : (k <= most)%Z -> 0 <= INR k <= IZR most.
Proof. split; [apply pos_INR | now rewrite INR_IZR_INZ; apply IZR_le]. Qed.

Definition weighs (k : nat) (a : double) (w : R) : Prop := 0 <= w <= 1 /\ stands k a w w (16 * INR k * eta).

Lemma weighs_product {j k a b v w} : weighs j a v -> weighs k b w -> (j + k <= 2 ^ 21)%Z ->
  weighs (S (j + k)) (multiply a b) (v * w).
Proof.
  intros [Hv Ha] [Hw Hb] ?. split; [nra|]. apply (stands_weaken (stands_multiply Ha Hb)); trivial; [lra|].
  rewrite S_INR, plus_INR. pose proof eta_range. pose proof (count_le j 2097152 ltac:(lia)).
  pose proof (pos_INR k) as Hk.
  pose proof (count_le k 2097152 ltac:(lia)).
  assert (0 <= INR j * eta <= 2097152 * eta /\ 0 <= INR k * eta <= 2097152 * eta) as [Hj' Hk'] by (repeat split; nra).
  assert (v * (INR k * eta) <= 1 * (INR k * eta) /\ w * (INR j * eta) <= 1 * (INR j * eta))
    by (split; apply Rmult_le_compat_r; lra).
  assert (INR j * eta * (INR k * eta) <= 2097152 * eta * / 2 ^ 60) by (apply Rmult_le_compat; lra). lra.
Qed.

Lemma weighs_exact a w : stands 0 a w w 0 -> 0 <= w <= 1 -> weighs 0 a w.
Proof. intros H ?. split; trivial. apply (stands_weaken H); trivial; cbn [INR]; lra. Qed.

Definition b_spline (a : Axis (T := double)) : Z ->
  R := piece (reals_of (knots a)) (degree a) (span a) (real (point a)).

Lemma spline_of_unit t (n : nat) l x i : (l - n <= i <= l)%Z ->
  spline t n l (fun j => if (j =? i)%Z then 1 else 0) x = piece t n l x i.
Proof.
  intros. rewrite spline_eq, (sum_split _ i l), (sum_last _ i), Z.eqb_refl by lia.
  rewrite !sum_zero by (intros; compare_indices; ring). ring.
Qed.

Lemma recurrence_weighs a i : well_placed a -> (degree a <= 25)%nat -> (span a - degree a <= i <= span a)%Z ->
  weighs (6 * degree a) (recurrence_weights a i) (b_spline a i).
Proof.
  intros Placed Degree Hi. destruct (placed a Placed) as (Span & Knots & Fx & Hx & _).
  pose proof (stands_basis a Placed by_reciprocal unfused 1 (degree a) (Rle_refl _)) as Near. cbv beta zeta in Near.
  destruct a as [t n l r x]. unfold b_spline. cbn [recurrence_weights knots degree span point] in *.
  split; [now apply piece_range|]. pose proof eta_range. pose proof (count_le n 25 ltac:(lia)) as Count.
  assert (Slack : 0 <= INR n * eta <= 25 * eta) by (split; nra).
  assert (INR n * (INR n * eta) <= 25 * (INR n * eta)) by (apply Rmult_le_compat_r; lra).
  rewrite mult_INR. cbn [INR]. destruct (_ || _)%bool eqn:End.
  - replace (piece _ n l _ i) with 1.
    { apply (stands_weaken (stands_exact (whole 1) 1 1 (proj2 one_exact) ltac:(lra))); lia || lra. }
    rewrite <- spline_of_unit by trivial. rewrite !less_exact in End by trivial. cbn [less reals] in End.
    destruct (de_boor_at_ends _ n l (fun j => if (j =? i)%Z then 1 else 0) _ Span Hx) as [First Last].
    apply Bool.orb_prop in End as [[->%Z.eqb_eq End]%andb_prop|[->%Z.eqb_eq End]%andb_prop];
      (destruct Rlt_dec as [|At%Rnot_lt_le] in End; [easy|]); [rewrite (First At) | rewrite (Last At)];
        now rewrite Z.eqb_refl.
  - eapply stands_weaken; [apply Near | ..]; trivial; try lra. now intros [|].
Qed.

Lemma weighs_sum {j k a b v w} m : weighs j a v -> weighs k b w -> (j <= k)%nat -> v + w <= 1 -> (j <= 1)%nat ->
  m = S k ->
  weighs m (add a b) (v + w).
Proof.
  intros [? Ha] [? Hb] ? ? One%le_INR ->. split; [lra|].
  apply (stands_weaken (stands_add (stands_later Ha k ltac:(trivial)) Hb)); trivial; [lra|].
  rewrite S_INR. cbn [INR] in One. pose proof eta_range. nra.
Qed.

Lemma spaced_weighs a i : well_placed a -> degree a = 3%nat -> equally_spaced a ->
  (span a - degree a <= i <= span a)%Z ->
  weighs 14 (spaced_weights a i) (b_spline a i).
Proof.
  intros Placed Cubic Spaced Hi. destruct (placed a Placed) as (Span & _ & _ & Hx & _).
  destruct (placed_gap a Placed 0 (span a)) as (_ & [Gap _] & Fits); [lia .. |].
  destruct a as [t n l r x]. unfold b_spline. cbn [spaced_weights equally_spaced knots degree span point] in *. subst n.
  change (Z.of_nat 1) with 1%Z in *. unfold reals_of in Gap, Fits, Hx. set (h := real (subtract t[l + 1] t[l])) in *.
  assert (Width : real t[l + 1] - real t[l] = h) by (rewrite Spaced by lia; ring). rewrite Width in *.
  pose proof eta_range.
  assert (Exact : forall (a : double) y, real a = y -> 0 < y -> divides 0 a y).
  { intros ? ? <- ?. apply divides_by; trivial. unfold grown. lra. }
  assert (Share : forall a b : double, 0 <= real a - real b <= h ->
            weighs 3 (multiply (subtract a b) (reciprocal (subtract t[l + 1] t[l]))) ((real a - real b) / h)).
  { intros a b Range. split; [pose proof (weight_range 0 h _ Range Gap) as W; now rewrite !Rminus_0_r in W|].
    apply (stands_weaken (stands_multiply (stands_distance a b ltac:(lra))
      (stands_reciprocal (Exact _ h eq_refl Gap) Fits)));
      trivial; cbn [INR]; lra. }
  assert (Hp := Share x t[l] ltac:(lra)). assert (Hq := Share t[l + 1] x ltac:(lra)). clear Share.
  set (p := (real x - _) / h) in *.
  replace ((_ - real x) / h) with (1 - p) in Hq by (rewrite Spaced by lia; unfold p; field; lra).
  assert (Half : weighs 0 (make binary64 1 (-1)) (/ 2)).
  { apply weighs_exact; [apply stands_exact|]; try lra. rewrite <- (Rmult_1_l (/ 2)).
    apply (@make_exact binary64 1 (-1)); [easy .. |].
    pose proof (two_le 0 1023 eq_refl : 1 <= _). change (within (two 1023) (1 * / 2)). lra. }
  assert (Sixth : weighs 1 (reciprocal (whole 6)) (/ 6)).
  { assert (Six : 6 * least_normal <= 1) by (pose proof least_normal_range; rewrite u_eq in *; lra). split; [lra|].
    apply (stands_weaken (stands_reciprocal (Exact _ 6 (proj2 (@whole_exact binary64 6 eq_refl)) ltac:(lra)) Six));
      trivial; cbn [INR]; lra. }
  pose proof (proj1 Hp) as Unit.
  assert (Middle := weighs_sum 9 Half (weighs_product Half (weighs_product Hp Hq ltac:(easy)) ltac:(easy))
                      ltac:(lia) ltac:(clear - Unit; nra) ltac:(lia) eq_refl).
  assert (Cube : forall a w, weighs 3 a w -> weighs 14 (multiply (multiply a a) (multiply a (reciprocal (whole 6))))
    (w * w * (w * / 6))).
  { intros a w Hw.
    destruct (weighs_product (weighs_product Hw Hw ltac:(easy))
      (weighs_product Hw Sixth ltac:(easy)) ltac:(easy)) as [? Near].
    split; trivial. apply (stands_weaken Near); cbn [Nat.add INR]; lia || lra. }
  assert (Values : let b := piece (reals_of t) 3 l (real x) in let q := 1 - p in let m := / 2 + / 2 * (p * q) in
            b l = p * p * (p * / 6) /\ b[l - 1] = / 6 + p * m /\ b[l - 2] = / 6 + q * m /\
              b[l - 3] = q * q * (q * / 6)).
  { assert (Knots : forall j, (l - 2 <= j <= l + 3)%Z -> reals_of t j = real x + (IZR (j - l) - p) * h).
    { intros j ?. unfold reals_of. rewrite <- (Zplus_minus l j) at 1. rewrite Spaced by lia. unfold p. field. lra. }
    cbv zeta. clear - Knots Span Gap. clearbody p h.
    repeat split; rewrite <- spline_of_unit, <- triangle_is_spline
      by (trivial; lia); cbn [Engine.triangle]; unfold stored;
      rewrite !step_eq; compare_indices; rewrite !Knots by lia; cbn [Z.of_nat Pos.of_succ_nat Pos.succ];
      repeat match goal with |- context [IZR (?j - l)] => ring_simplify (j - l)%Z end; cbn [Z.opp]; field; lra. }
  destruct Values as (V0 & V1 & V2 & V3). assert (Range := piece_range _ 3 l _ i Span Hx Hi). compare_indices; subst.
  - rewrite V0. now apply Cube.
  - rewrite V1 in *. apply (weighs_sum 14 Sixth (weighs_product Hp Middle ltac:(easy))); lia || lra.
  - rewrite V2 in *. apply (weighs_sum 14 Sixth (weighs_product Hq Middle ltac:(easy))); lia || lra.
  - replace i with (l - 3)%Z by lia. rewrite V3. now apply Cube.
Qed.

Lemma over_cons v listed f : over (v :: listed) f = (f v + over listed f)%nat.
Proof. reflexivity. Qed.

Lemma over_app listed others f : over (listed ++ others) f = (over listed f + over others f)%nat.
Proof. unfold over. now rewrite map_app, list_sum_app. Qed.

Lemma terms_cons v listed n : terms (v :: listed) n = ((n v + 1) * terms listed n)%nat.
Proof. reflexivity. Qed.

Lemma terms_app listed others n : terms (listed ++ others) n = (terms listed n * terms others n)%nat.
Proof. induction listed; cbn [app]; rewrite ?terms_cons, ?IHlisted; [cbn|]; lia. Qed.

Lemma terms_positive listed n : (1 <= terms listed n)%nat.
Proof. induction listed; rewrite ?terms_cons; [cbn|]; lia. Qed.

Lemma counts_permuted listed same f : Permutation listed same ->
  over listed f = over same f /\ terms listed f = terms same f.
Proof. induction 1; rewrite ?over_cons, ?terms_cons; intuition (congruence || lia). Qed.

Section Groups.
Variables (axis : nat -> Axis (T := double)) (weight : nat -> Z -> double) (c : Coefficients).
Let real_axes v := real_axis (axis v).

Lemma window_length group : length (window axis group) = terms group (degrees axis).
Proof.
  induction group as [|v rest IH]; [reflexivity|]. cbn [window]. rewrite terms_cons, Nat.add_1_r. unfold degrees at 1.
  rewrite <- (active_length _ (span (axis v))). induction (active _ _) as [|i others Others]; [reflexivity|].
  cbn [flat_map length]. rewrite app_length, map_length, IH, Others. lia.
Qed.

Lemma in_window_cons v rest choice : In choice (window axis (v :: rest)) -> exists i others,
  choice = (v, i) :: others /\ (span (axis v) - degree (axis v) <= i <= span (axis v))%Z /\
    In others (window axis rest).
Proof. intros (i & ?%in_active & (others & <- & ?)%in_map_iff)%in_flat_map. eauto. Qed.

Lemma placed_in_window group : forall choice index, In choice (window axis group) -> in_window real_axes index ->
  in_window real_axes (place choice index).
Proof.
  induction group as [|v rest IH]; intros choice index; [now intros [<-|[]]|].
  intros (i & others & -> & ? & ?)%in_window_cons ?. apply (IH others); auto using moved_in_window.
Qed.

Definition exact_weight (choice : Choice) : R := fold_right (fun '(v, i) rest => b_spline (axis v) i * rest) 1 choice.

Lemma sum_out_group group rest f : (forall v, In v group -> on_span (real_axes v)) -> forall index,
  sum_out real_axes (group ++ rest) f index =
  total (window axis group) (fun choice => exact_weight choice * sum_out real_axes rest f (place choice index)).
Proof.
  induction group as [|v others IH]; intros Axes index; [cbn; ring|].
  cbn [app sum_out window]. rewrite (proj1 (Axes v (in_eq _ _))), total_flat, total_active. apply sum_ext. intros i _.
  in_reals. rewrite IH, total_map, <- total_scale by auto using in_cons. apply total_ext. intros choice _.
  change (place (_ :: choice) index) with (place choice (moved index v i)). cbn [exact_weight fold_right].
  fold (exact_weight choice). unfold b_spline. cbn [real_axes real_axis knots degree span point]. ring.
Qed.

Variable count : nat -> nat.
Definition has_weights (v : nat) : Prop := on_span (real_axes v) /\
  forall i, (span (axis v) - degree (axis v) <= i <= span (axis v))%Z ->
    weighs (count v) (weight v i) (b_spline (axis v) i).

Lemma choice_weighs v others choice : (forall w, In w (v :: others) -> has_weights w) ->
  In choice (window axis (v :: others)) ->
  (over (v :: others) count + length others <= 2 ^ 21)%Z ->
  weighs (over (v :: others) count + length others) (weight_of weight choice) (exact_weight choice).
Proof.
  intros Axes (i & rest & -> & Hi & Rest)%in_window_cons. apply (Axes v (in_eq _ _)) in Hi.
  assert (Others : forall w, In w others -> has_weights w) by auto using in_cons. clear Axes.
  rewrite over_cons. cbn [weight_of exact_weight fold_right]. fold (exact_weight rest). revert rest Rest Hi.
  generalize (count v) (weight v i) (b_spline (axis v) i). induction others as [|w others IH]; intros k a y rest.
  - intros [<-|[]] ? _. cbn. now rewrite !Nat.add_0_r, Rmult_1_r.
  - intros (j & more & -> & Hj%(Others w (in_eq _ _)) & More)%in_window_cons Ha. rewrite over_cons.
    cbn [fold_left exact_weight fold_right length]. intros Few. rewrite <- Rmult_assoc.
    replace (_ + S _)%nat with (S (k + count w) + over others count + length others)%nat by lia.
    apply IH; auto using in_cons; [apply weighs_product; trivial|]; lia.
Qed.

Variable M : R.
Hypotheses (Least : 1 <= M) (Most : at_most axis M c).

Lemma stands_sums_out k listed index result : sums_out axis weight c k listed index result ->
  (forall v, In v listed -> has_weights v) -> (terms listed (degrees axis) <= 2 ^ 20)%Z ->
  (over listed count + k <= 2 ^ 21)%Z -> in_window real_axes index ->
  stands (over listed count + k) result (sum_out real_axes listed (reals_of c) index)
         (sum_out real_axes listed (fun j => Rabs (reals_of c j)) index)
           (2 ^ 26 * INR (over listed count + k) * (eta * M)).
Proof.
  induction 1 as [index|j k v others rest index inner result _ IH Sum]; intros Axes Terms Few Inside.
  { apply (stands_weaken (stands_self (c index))); cbn [sum_out over map list_sum fold_right Nat.add INR]; trivial;
      unfold reals_of; lra. }
  rewrite over_app in *. rewrite terms_app in Terms. set (group := v :: others) in *.
  pose proof (terms_positive group (degrees axis)). pose proof (terms_positive rest (degrees axis)).
  assert (Group : forall w, In w group -> has_weights w) by auto using in_or_app.
  assert (Rest : forall w, In w rest -> has_weights w) by auto using in_or_app.
  assert (Spans : forall w, In w group -> on_span (real_axes w)) by apply Group.
  assert (Deep : (1 <= k)%nat).
  { assert (Some : (1 <= length (window axis group))%nat) by now rewrite window_length.
    revert Some. clear - Sum. induction Sum as [| | | |? ? ? ? Same%Permutation_length]; cbn [length]; lia. }
  set (kw := (over group count + length others)%nat). set (ki := (over rest count + j)%nat) in *.
  pose proof eta_range as Tiny. pose proof (count_le ki 2097152 ltac:(lia)) as Inner. pose proof (pos_INR kw) as Outer.
  assert (Unit : eta * 1 <= eta * M) by (apply Rmult_le_compat_l; lra).
  set (E := 2 ^ 26 * INR ki * (eta * M)) in *. set (D := 32 * INR kw * (eta * M)).
  assert (HE : 0 <= E <= M).
  { split; [apply Rmult_le_pos; lra|]. unfold E. rewrite <- Rmult_assoc. rewrite <- (Rmult_1_l M) at 2.
    apply Rmult_le_compat_r; [lra | clear - Tiny Inner; nra]. }
  apply (stands_total _ (kw + ki) (fun choice => exact_weight choice * sum_out real_axes rest (reals_of c)
    (place choice index))
           (fun choice => exact_weight choice * sum_out real_axes rest (fun j => Rabs (reals_of c j))
             (place choice index))
           (fun choice => exact_weight choice * E + D)) in Sum.
  - rewrite !sum_out_group by trivial. apply (stands_weaken Sum); [lia | reflexivity | lra |].
    rewrite (total_ext _ _ (fun choice => exact_weight choice * E + (D + eta))), total_affine, window_length
      by (intros; ring).
    assert (One : total (window axis group) exact_weight <= 1).
    { pose proof (mean_range real_axes group (fun _ => 1) 1 1 index Spans ltac:(intros; lra) Inside) as [_ One].
      rewrite <- (app_nil_r group), sum_out_group in One by trivial. cbn [sum_out] in One. rewrite total_scale in One.
      lra. }
    apply (Rmult_le_compat_r E) in One; [|lra]. assert (0 <= D) by (apply Rmult_le_pos; lra).
    pose proof (count_le (terms group (degrees axis)) 1048576 ltac:(nia)) as [_ Many].
    apply (Rmult_le_compat_r (D + eta)) in Many; [|lra].
    assert (More : INR (ki + kw + 1) <= INR (over group count + over rest count + (j + k + length others)))
      by (apply le_INR; lia).
    apply (Rmult_le_compat_r (eta * M)) in More; [|lra]. rewrite (plus_INR _ 1), (plus_INR ki) in More.
    cbn [INR] in More.
    unfold E, D in *. lra.
  - intros choice Choice. pose proof (placed_in_window _ _ _ Choice Inside) as There.
    destruct (choice_weighs v others choice Group Choice) as [_ Weight]; [fold group; lia|].
    apply (pair_of Weight (IH choice Choice Rest ltac:(nia) ltac:(lia) There)); trivial; [lra|]. fold group kw.
    assert (Size : 0 <= sum_out real_axes rest (fun j => Rabs (reals_of c j)) (place choice index) <= M).
    { apply mean_range; trivial; [apply Rest|]. split; [apply Rabs_pos | now apply Most]. }
    pose proof (Rmult_le_compat_l (INR kw * eta) _ _ ltac:(apply Rmult_le_pos;
      lra) (Rplus_le_compat _ _ _ _ (proj2 Size) (proj2 HE))).
    unfold D. lra.
Qed.

Lemma in_turn_sums_out groups : ~ In nil groups -> exists k,
  (k < length (concat groups) + terms (concat groups) (degrees axis))%nat /\
  forall index, sums_out axis weight c k (concat groups) index (by_groups axis weight c in_turn groups index).
Proof.
  induction groups as [|[|v others] rest IH]; intros Filled;
    [exists O; repeat constructor | now destruct Filled; left |].
  destruct IH as (j & ? & Inner); [auto using in_cons|].
  exists (j + length (window axis (v :: others)) + length others)%nat. split.
  - cbn [concat]. rewrite window_length, app_length, terms_app. cbn [length].
    pose proof (terms_positive (v :: others) (degrees axis)). pose proof (terms_positive (concat rest) (degrees axis)).
    nia.
  - intros. eapply one_group; [intros; apply Inner | apply in_turn_adds_up].
Qed.

Lemma in_pairs_sums_out listed : (forall v, In v listed -> degrees axis v = 3%nat) -> forall index,
  sums_out axis weight c (3 * length listed) listed index
    (by_groups axis weight c in_pairs (map (fun v => v :: nil) listed) index).
Proof.
  induction listed as [|v rest IH]; intros Cubic index; [constructor|].
  replace (3 * length (v :: rest))%nat with (3 * length rest + 3 + @length nat nil)%nat by (cbn [length]; lia).
  eapply (one_group _ _ _ _ _ v nil); [intros; apply IH; auto using in_cons|]. cbn [map by_groups].
  pose proof (window_length (v :: nil)) as Four. rewrite terms_cons, Cubic in Four by apply in_eq.
  destruct (window axis (v :: nil)) as [|i [|j [|k [|m [|]]]]]; try discriminate.
  apply (two_sums _ 2 (i :: j :: nil) (k :: m :: nil)); apply (in_turn_adds_up _ (_ :: _ :: nil)).
Qed.
End Groups.
